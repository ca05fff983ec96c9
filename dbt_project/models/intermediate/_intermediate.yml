models:
  - name: int_predictions
    description: >-
      One row for each dated quantile of any measure and method: what backtests score.
  - name: int_spans
    description: One row for each quarter and event, and for the whole study.
  - name: int_stretches
    description: >-
      One row for each date, with the first date of its stretch: a run within which no span starts
      or ends.
  - name: int_scores
    description: >-
      One row for each dated score of an institution, with `risk`: its value, signed so that more is
      riskier.
