models:
  - name: int_default_notes
    description: One note for each institution with CDS and no returns.
  - name: int_default_indices
    description: The two distances to default of the system, and the premium.
  - name: int_default_scores
    description: Each institution's distance to default, and its share of the premium.
  - name: int_merton_fits
    description: One row for each institution and date, and one without an id for all as one.
  - name: int_premium_fits
    description: For each month's end, a row for each bank, and one for each number of defaults.
