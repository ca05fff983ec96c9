models:
  - name: consensus_ranks
    description: >-
      One row for each institution at each month's end and the latest date: its rank by all measures
      together. Each measure counts once, with the mean of its methods' ranks. A ranking of only
      some institutions reorders the places that they hold among all. A ranking that failed its
      backtests by that date is left out, so a date on which all fail has no rows.
    data_tests:
      - sound:
          name: consensus_ranks_is_sound
          arguments:
            key: [date, entity_id]
            rules:
              - mean_percentile between 0 and 1
              - best_rank >= 1
              - mean_rank between best_rank and worst_rank
    columns:
      - name: date
        data_type: date
        description: >-
          A month's last quoted date, or the date of the latest forecasts, which the other measures
          join as they stood on the last quoted date.
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: rank
        data_type: bigint
        description: 1 for the institution with the lowest `mean_rank` on that date, the riskiest.
      - name: mean_percentile
        data_type: double
        description: >-
          `mean_rank` on a scale from 0 to 1, as 1 − (mean_rank − 0.5) / institutions. Higher is
          riskier.
      - name: mean_rank
        data_type: double
        description: The mean of the ranks that the measures give it.
      - name: best_rank
        data_type: double
        description: The smallest of those ranks, from the measure that finds it riskiest.
      - name: worst_rank
        data_type: double
        description: The largest of them, from the measure that finds it safest.
      - name: rank_sd
        data_type: double
        description: Their standard deviation; null with one measure.
      - name: measures
        data_type: bigint
        description: The measures that rank it.
