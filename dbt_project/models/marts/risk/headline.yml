models:
  - name: headline
    description: >-
      One row for each institution in the latest ranking, by its mean contribution over the last
      quarter (63 dates, 13 weeks or 3 months). The build's summary, the app's first page and the
      report show it. Empty if no method gives a ΔCoVaR.
    data_tests:
      - unique_key:
          name: headline_key
          arguments:
            columns: [entity_id]
      - finite
    columns:
      - name: rank
        description: 1 for the largest contribution.
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: name
        description: Its name.
      - name: tier
        description: >-
          Firms of one tier cannot be told apart from its first. Null for a method that is not
          resampled, or with under 20 `bootstrap.draws`.
      - name: rank_lower
        description: The highest place in the 90% interval of its rank. Null as for `tier`.
      - name: rank_upper
        description: The lowest.
      - name: contribution
        description: The mean of how much further the system's tail falls when it is in distress.
      - name: change
        description: That, less the same a month earlier. Below 0, it has become riskier.
      - name: places_up
        description: The places that it has climbed in that month.
      - name: exposure
        description: The mean of how much further its tail falls when the system is in distress.
      - name: dollar_contribution
        description: The mean of its contribution times its market cap, in the files' currency.
      - name: srisk
        description: Its latest SRISK.
      - name: date
        description: The quarter's last date.
      - name: method
        description: >-
          The setting `headline_method`, or else the most recommended one that the study has.
      - name: sample
        description: '{{ doc("sample") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: source_level
        description: '{{ doc("source_level") }}'
      - name: verdict
        description: As in `rankings`.
