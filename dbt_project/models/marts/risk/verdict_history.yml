models:
  - name: verdict_history
    description: >-
      One row for each CoVaR method and month's end: how far its ranking by ΔCoVaR could be trusted
      then, on the returns up to that date. Months before its first test have no row.
    data_tests:
      - sound:
          name: verdict_history_is_sound
          arguments:
            key: [method, date]
    columns:
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: level
        data_type: double
        description: The first of `levels`.
      - name: date
        data_type: date
        description: The month's last date with a return.
      - name: verdict
        data_type: varchar
        description: As in `rankings`.
      - name: hit_rate
        data_type: double
        description: As in `rankings`.
      - name: rejected_share
        data_type: double
        description: As in `rankings`.
      - name: figure_hit_rate
        data_type: double
        description: As in `rankings`.
      - name: figure_p
        data_type: double
        description: As in `rankings`.
      - name: correlation
        data_type: double
        description: As in `ranking_backtests`, for the quarter's mean and `system_loss`, over the years that had ended.
      - name: best_naive
        data_type: varchar
        description: As there.
      - name: difference
        data_type: double
        description: As there.
      - name: difference_p
        data_type: double
        description: As there.
      - name: hit_rate_low
        data_type: double
        description: As in `rankings`.
      - name: hit_rate_high
        data_type: double
        description: As in `rankings`.
      - name: figure_hit_rate_low
        data_type: double
        description: As in `rankings`.
      - name: figure_hit_rate_high
        data_type: double
        description: As in `rankings`.
