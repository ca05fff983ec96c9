models:
  - name: int_backtest_counts
    description: >-
      By `scope`: the breach counts of a series on its `own` dates or on the scoreboard's `common`
      ones, or the losses and rank of a `method`.
  - name: int_predictions
    description: >-
      One row for each dated quantile of any measure and method: what backtests score.
