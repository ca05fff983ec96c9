models:
  - name: headline
    description: >-
      One row for each institution in the latest ranking, by its mean contribution over the last
      quarter (63 dates, 13 weeks or 3 months). The build's summary, the app's first page and the
      report show it. Empty if no method gives a ΔCoVaR.
    data_tests:
      - sound:
          name: headline_is_sound
          arguments:
            key: [entity_id]
    columns:
      - name: rank
        data_type: bigint
        description: 1 for the largest contribution.
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: name
        data_type: varchar
        description: Its name.
      - name: tier
        data_type: integer
        description: >-
          Firms of one tier cannot be told apart from its first. Null for a method that is not
          resampled, or with under 20 `bootstrap.draws`.
      - name: rank_lower
        data_type: bigint
        description: The highest place in the 90% interval of its rank. Null as for `tier`.
      - name: rank_upper
        data_type: bigint
        description: The lowest.
      - name: contribution
        data_type: double
        description: The mean of how much further the system's tail falls when it is in distress.
      - name: change
        data_type: double
        description: That, less the same a month earlier. Below 0, it has become riskier.
      - name: places_up
        data_type: bigint
        description: The places that it has climbed in that month.
      - name: exposure
        data_type: double
        description: The mean of how much further its tail falls when the system is in distress.
      - name: dollar_contribution
        data_type: double
        description: The mean of its contribution times its market cap, in the files' currency.
      - name: srisk
        data_type: double
        description: Its latest SRISK.
      - name: date
        data_type: date
        description: The quarter's last date.
      - name: method
        data_type: varchar
        description: >-
          The setting `headline_method`, or else the most recommended one that the study has. If
          that fails its backtests, the next that takes the same tests and does not fail, if any.
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: source_level
        data_type: double
        description: '{{ doc("source_level") }}'
      - name: verdict
        data_type: varchar
        description: As in `rankings`.
