models:
  - name: int_lasting_betas
    description: >-
      Each institution's lasting beta and correlation at each close (rows with `date`), and how far
      its last beta moves in each resample (rows with `draw`).
  - name: int_capital
    description: >-
      One row for each institution, date and sample, with its share of the losses and its capital
      after a crisis. Every SRISK comes from here. `method` says whose `beta` that takes.
  - name: int_lasting_scores
    description: The loss shares and the capital left.
  - name: int_lasting_notes
    description: One note for each institution that has a cap, but too few dates for a loss share.
