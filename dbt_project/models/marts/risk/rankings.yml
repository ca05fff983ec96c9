models:
  - name: rankings
    description: >-
      One row for each measure, method and level that ranks this study's institutions: which sample
      to read, and how far to trust it. The build's summary, the app and the report all start here.
    data_tests:
      - sound:
          name: rankings_is_sound
          arguments:
            key: [measure, method, level]
            nullable: [level]
    columns:
      - name: measure
        data_type: varchar
        description: As in `entity_scores`, or `intensity` for `cds_ranks`.
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: The first that it has of `forecast`, `rolling` and `full`.
      - name: level
        data_type: double
        description: The tail probability. Null where the figure has none.
      - name: last_date
        data_type: date
        description: Its latest date.
      - name: hit_rate
        data_type: double
        description: Of its fitted quantile, as in `scoreboard`.
      - name: rejected_share
        data_type: double
        description: As in `scoreboard`.
      - name: figure_hit_rate
        data_type: double
        description: Of CoVaR itself, from its pooled row of `backtests`.
      - name: figure_p
        data_type: double
        description: The p-value of the pooled test of CoVaR itself, or of MES.
      - name: preference
        data_type: bigint
        description: >-
          1 for the measure's default method: `headline_method`, then the recommended ones. Other
          VaR methods follow in the scoreboard's order, with those that pass first. A method that
          fails at the first of `levels` comes after those that take the same tests and do not.
      - name: verdict
        data_type: varchar
        description: >-
          `fails` if the scoreboard or the pooled test of the figure says so; `too_early` if either
          has too little evidence; else `passes`, or `not_backtested`.
      - name: caveat
        data_type: varchar
        description: As in `covar`.
      - name: is_headline
        data_type: boolean
        description: >-
          True for the one ranking that `headline` is made from, or that stands in for it.
      - name: hit_rate_low
        data_type: double
        description: As in `scoreboard`.
      - name: hit_rate_high
        data_type: double
        description: As in `scoreboard`.
      - name: figure_hit_rate_low
        data_type: double
        description: The lower end of the 90% interval for `figure_hit_rate`.
      - name: figure_hit_rate_high
        data_type: double
        description: Its upper end.
