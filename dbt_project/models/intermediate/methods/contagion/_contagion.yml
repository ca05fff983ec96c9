models:
  - name: int_contagion_edges
    description: One row for each loan of the two estimated networks.
  - name: int_contagion_fits
    description: By its `part`, a row is an estimated edge, a bank, a scenario, or a loss in a round.
  - name: int_contagion_scores
    description: Each bank's impact and vulnerability, at each month's end.
