models:
  - name: int_headline_scores
    description: >-
      One row for each valid score at the headline level and sample, at each month's end and the
      latest date.
