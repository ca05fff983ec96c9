models:
  - name: events
    description: One row for each named episode, such as a crisis.
    data_tests:
      - sound:
          name: events_is_sound
          arguments:
            key: [name]
            rules:
              - start_date <= end_date
    columns:
      - name: name
        data_type: varchar
        description: The event's name.
      - name: start_date
        data_type: date
        description: Its first day.
      - name: end_date
        data_type: date
        description: Its last day.
