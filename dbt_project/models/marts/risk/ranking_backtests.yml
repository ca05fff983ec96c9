models:
  - name: ranking_backtests
    description: >-
      One row for each ranking and outcome, and one more for each event: did the ranking at a
      month's end foretell who then did worst? It needs five firms, and a year or an event that has
      ended.
    data_tests:
      - sound:
          name: ranking_backtests_is_sound
          arguments:
            key: [measure, method, outcome, event]
            nullable: [event]
    columns:
      - name: measure
        data_type: varchar
        description: >-
          As in `rankings`, at the headline level; `delta_covar_quarter_mean` and
          `exposure_quarter_mean`, which are the `headline`'s `contribution` and `exposure`; or the naive `size`, `leverage`, `beta`, `volatility` or `correlation`.
      - name: method
        data_type: varchar
        description: How it was estimated, or `naive`.
      - name: outcome
        data_type: varchar
        description: >-
          `tail_loss`: the firm's mean loss on the system's worst 5% of dates in the next year.
          `system_loss`: the system's on the firm's. `money_loss`: `tail_loss` times its cap.
          `deepest_fall`: its greatest fall from that date's price within the next year.
          `event_loss`: its loss over an event.
          `event_shortfall`: the capital that it lacked at the event's end.
      - name: event
        data_type: varchar
        description: The event. Null for the mean over all month ends or events.
      - name: n
        data_type: bigint
        description: The month ends or events.
      - name: correlation
        data_type: double
        description: The mean of Spearman's correlation with the outcome. 1 is perfect foresight.
      - name: std_error
        data_type: double
        description: >-
          Its error, allowing for the overlap of the years. Null for events, and under 48 months.
      - name: p_value
        data_type: double
        description: Of no correlation.
      - name: top_three
        data_type: double
        description: >-
          How many of the three ranked first were among the three that did worst, on average.
      - name: best_naive
        data_type: varchar
        description: >-
          The other naive ranking that does best against it, on the firms and dates that both have.
      - name: naive_correlation
        data_type: double
        description: That ranking's mean correlation there.
      - name: difference
        data_type: double
        description: This ranking's there, less that one's.
      - name: difference_error
        data_type: double
        description: Its error.
      - name: difference_p
        data_type: double
        description: Of no difference. It does not allow for the choice of the best of five.
      - name: naive_wins
        data_type: boolean
        description: Whether the difference is below 0.
