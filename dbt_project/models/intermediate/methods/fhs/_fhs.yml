models:
  - name: int_var_fhs
    description: One row for each `fhs` VaR.
  - name: int_covar_fhs
    description: One row for each `fhs` CoVaR.
  - name: int_fhs_errors
    description: >-
      One row for each institution and resample, with how far its latest contribution moves.
  - name: int_group_panel
    description: As `int_panel`, with each group's portfolio in place of the institutions.
  - name: int_group_tails
    description: Each portfolio's VaR (rows with `entity_id`), and CoVaR with the system and its peers.
  - name: int_group_figures
    description: The same, in the one sample that the marts take.
  - name: int_horizon_tails
    description: The mart `horizon_risk`, with each VaR by the square root of time.
