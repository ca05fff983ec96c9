models:
  - name: int_bootstrap_draws
    description: Each institution's static `qr` contribution in each resample of the dates.
  - name: int_bootstrap_issues
    description: Why a static contribution has no interval.
