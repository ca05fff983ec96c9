models:
  - name: qr_coefficients
    description: >-
      One row for each term of each whole-sample quantile regression. Static fits are also given at
      the levels 0.05, 0.10, … 0.95, and VaR equations at the median.
    data_tests:
      - sound:
          name: qr_coefficients_is_sound
          arguments:
            key: [source_id, target_id, fit, level, term]
            nullable: [source_id]
            rules:
              - estimate is not null
              - std_error > 0
              - p_value between 0 and 1
              - pseudo_r2 between 0 and 1
    columns:
      - name: source_id
        data_type: varchar
        description: The entity in distress; null in a VaR equation.
      - name: target_id
        data_type: varchar
        description: The entity whose return is explained.
      - name: fit
        data_type: varchar
        description: >-
          `static` (on the source alone) or `dated` (on the lagged state variables too).
      - name: level
        data_type: double
        description: The quantile that was fitted.
      - name: term
        data_type: varchar
        description: >-
          `intercept`, `source`, or a state variable.
      - name: estimate
        data_type: double
        description: The coefficient; 0 for a constant or redundant regressor.
      - name: std_error
        data_type: double
        description: >-
          The Hendricks-Koenker ("nid") standard error. Null where it cannot be estimated.
      - name: p_value
        data_type: double
        description: The two-sided p-value of the t-ratio.
      - name: band_low
        data_type: double
        description: The lower end of the 90% band.
      - name: band_high
        data_type: double
        description: The upper end of the 90% band.
      - name: pseudo_r2
        data_type: double
        description: The Koenker-Machado pseudo-R² of the whole regression.
      - name: n
        data_type: bigint
        description: '{{ doc("n") }}'
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
