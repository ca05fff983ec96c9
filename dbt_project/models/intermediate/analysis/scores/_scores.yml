models:
  - name: int_headline_scores
    description: >-
      One row for each valid score at the headline level and sample, at each month's end and the
      latest date.
  - name: int_sampled_scores
    description: The same, for every sample.
  - name: int_score_sums
    description: One row for each series of scores and stretch of dates, with its sums.
  - name: int_scores
    description: >-
      One row for each dated score of an institution, with `risk`: its value, signed so that more is
      riskier.
  - name: int_group_days
    description: The mart `group_risk`, on every date.
