models:
  - name: int_backtest_counts
    description: >-
      By `scope`: the breach counts of a series on its `own` dates or on the scoreboard's `common`
      ones, or the losses and rank of a `method`.
  - name: int_scoreboard_issues
    description: >-
      One row for each reason that a method, a loss or a verdict is not on the scoreboard.
