models:
  - name: int_backtest_counts
    description: >-
      By `scope`: the breach counts of a series on its `own` dates or on the scoreboard's `common`
      ones, or on those `so_far` at each month's end; or the losses, rank and pooled test of a
      `method`, and that test at each month's end (`method_so_far`).
  - name: int_past_verdicts
    description: >-
      One row for each ranking and month's end: its verdict at the first level, from the tests of
      quantiles and of CoVaR up to that date.
  - name: int_predictions
    description: >-
      One row for each dated quantile of any measure and method: what backtests score.
  - name: int_figure_tests
    description: One row for each test of a CoVaR, an ES or a MES itself, now or on a past `date`.
  - name: int_month_end_scores
    description: >-
      One row for each score that was known at a month's end, signed so that more is riskier.
  - name: int_ranking_backtests
    description: The mart `ranking_backtests`, and the headline's scores as each year came in.
