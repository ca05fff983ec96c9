models:
  - name: rankings
    description: >-
      One row for each measure, method and level that ranks this study's institutions: which sample
      to read, and how far to trust it. The build's summary, the app and the report all start here.
    data_tests:
      - unique_key:
          name: rankings_key
          arguments:
            columns: [measure, method, level]
            nullable: [level]
    columns:
      - name: measure
        description: As in `entity_scores`, or `intensity` for `cds_ranks`.
      - name: method
        description: '{{ doc("method") }}'
      - name: sample
        description: The first that it has of `forecast`, `rolling` and `full`.
      - name: level
        description: The tail probability. Null where the figure has none.
      - name: last_date
        description: Its latest date.
      - name: verdict
        description: >-
          `passes` or `fails`, as in `scoreboard`; `too_early` if that has no verdict; or
          `not_backtested`.
      - name: hit_rate
        description: As in `scoreboard`.
      - name: rejected_share
        description: As in `scoreboard`.
      - name: preference
        description: >-
          1 for the measure's default method. At the headline level, those that pass come first, and
          then those with the least loss.
      - name: is_headline
        description: True for the one ranking that the summary prints, and the app opens on.
