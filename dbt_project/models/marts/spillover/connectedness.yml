models:
  - name: connectedness
    description: >-
      One row for each kind of spillover, institution and date. It is `spillovers`, for every kind.
    data_tests:
      - sound:
          name: connectedness_is_sound
          arguments:
            key: [method, entity_id, date]
    columns:
      - name: method
        data_type: varchar
        description: >-
          One of `diebold_yilmaz`; its bands `short_run`, `medium_run` and `long_run`;
          `time_varying`; `tail`; or `tail_by_chance`, which is `tail` for series that were shifted
          apart in time.
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: to_others
        data_type: double
        description: The sum of its shares in the others' variances, each in percent.
      - name: from_others
        data_type: double
        description: The percentage of its own variance that is due to the others.
      - name: net
        data_type: double
        description: The first less the second. A net sender's is positive.
