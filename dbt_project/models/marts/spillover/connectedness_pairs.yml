models:
  - name: connectedness_pairs
    description: One row for each kind of spillover, date and ordered pair of institutions.
    data_tests:
      - sound:
          name: connectedness_pairs_is_sound
          arguments:
            key: [method, date, source_id, target_id]
    columns:
      - name: method
        data_type: varchar
        description: >-
          One of `diebold_yilmaz`; its bands `short_run`, `medium_run` and `long_run`;
          `time_varying`; `tail`; or `tail_by_chance`, which is `tail` for series that were shifted
          apart in time.
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: source_id
        data_type: varchar
        description: The institution that sends.
      - name: target_id
        data_type: varchar
        description: The institution that receives.
      - name: share
        data_type: double
        description: The percentage of the target's variance that is due to the source.
      - name: net
        data_type: double
        description: >-
          That share, less the one in the other direction. It is positive if the source leads.
