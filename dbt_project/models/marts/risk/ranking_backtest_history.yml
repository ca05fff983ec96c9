models:
  - name: ranking_backtest_history
    description: >-
      One row for each ranking that the headline can show, each time that another year's outcome came
      in: its row of `ranking_backtests` as it stood from then on.
    data_tests:
      - sound:
          name: ranking_backtest_history_is_sound
          arguments:
            key: [measure, method, n]
    columns:
      - {name: measure, data_type: varchar, description: As in `ranking_backtests`.}
      - {name: method, data_type: varchar, description: How it was estimated.}
      - {name: outcome, data_type: varchar, description: The one that it is meant to foretell.}
      - {name: known_from, data_type: date, description: The date on which the last of its years ended.}
      - {name: n, data_type: bigint, description: The month ends.}
      - {name: correlation, data_type: double, description: As in `ranking_backtests`.}
      - {name: best_naive, data_type: varchar, description: As in `ranking_backtests`.}
      - {name: naive_correlation, data_type: double, description: As in `ranking_backtests`.}
      - {name: difference, data_type: double, description: As in `ranking_backtests`.}
      - {name: difference_p, data_type: double, description: As in `ranking_backtests`.}
