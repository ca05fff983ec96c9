models:
  - name: ranking_backtests
    description: >-
      One row for each ranking and outcome, and one more for each event: did the ranking at a
      month's end foretell who then did worst? It needs five firms, and a year or an event that has
      ended.
    data_tests:
      - unique_key:
          name: ranking_backtests_key
          arguments:
            columns: [measure, method, outcome, event]
            nullable: [event]
      - finite
    columns:
      - name: measure
        description: >-
          As in `rankings`, at the headline level; `delta_covar_quarter_mean`, which `headline`
          ranks by; or the naive `size`, `leverage`, `beta`, `volatility` or `correlation`.
      - name: method
        description: How it was estimated, or `naive`.
      - name: outcome
        description: >-
          `tail_loss`: the firm's mean loss on the system's worst 5% of dates in the next year.
          `system_loss`: the system's on the firm's. `event_loss`: its loss over an event.
          `event_shortfall`: the capital that it lacked at the event's end.
      - name: event
        description: The event. Null for the mean over all month ends or events.
      - name: n
        description: The month ends or events.
      - name: correlation
        description: The mean of Spearman's correlation with the outcome. 1 is perfect foresight.
      - name: std_error
        description: >-
          Its error, allowing for the overlap of the years. Null for events, and under 48 months.
      - name: p_value
        description: Of no correlation.
      - name: top_three
        description: >-
          How many of the three ranked first were among the three that did worst, on average.
      - name: best_naive
        description: >-
          The other naive ranking that does best against it, on the firms and dates that both have.
      - name: naive_correlation
        description: That ranking's mean correlation there.
      - name: difference
        description: This ranking's there, less that one's.
      - name: difference_error
        description: Its error.
      - name: difference_p
        description: Of no difference. It does not allow for the choice of the best of five.
      - name: naive_wins
        description: Whether the difference is below 0.
