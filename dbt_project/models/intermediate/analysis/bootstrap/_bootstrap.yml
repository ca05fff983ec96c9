models:
  - name: int_bootstrap_draws
    description: Each institution's static `qr` contribution in each resample of the dates.
  - name: int_contribution_intervals
    description: The mart `contribution_intervals`, with the reason for each that is null.
