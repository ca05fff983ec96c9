models:
  - name: spillovers
    description: >-
      One row for each institution of the Diebold-Yilmaz autoregression, at each month's end and the
      last date: the forecast-error variance that it sends and receives, over the window that ends
      there.
    data_tests:
      - sound:
          name: spillovers_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - to_others >= 0
              - from_others between 0 and 100
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: to_others
        data_type: double
        description: >-
          The sum of its shares in the others' variances, each in percent. It can exceed 100.
      - name: from_others
        data_type: double
        description: >-
          The percentage of its own variance that is due to the others. The mean of these is the
          `diebold_yilmaz` index.
      - name: net
        data_type: double
        description: >-
          `to_others` less `from_others`: positive for a net sender.
