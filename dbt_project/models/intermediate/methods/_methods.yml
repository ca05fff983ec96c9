models:
  - name: int_contributions
    description: One row for each dated CoVaR whose target is the system.
  - name: int_covar
    description: The mart `covar`.
  - name: int_covar_indices
    description: One row for each CoVaR method's mean contribution on each date.
  - name: int_covar_sums
    description: One row for each series of CoVaR and stretch of dates, with its sums.
  - name: int_distress_points
    description: One row for each VaR and median at which a dated CoVaR may hold its source.
  - name: int_matching_var
    description: One row for each VaR, under the name of each CoVaR method that goes with it.
  - name: int_multi_covar
    description: The mart `multi_covar`.
  - name: int_static_covar
    description: The mart `covar_static`.
  - name: int_var
    description: The mart `value_at_risk`.
  - name: int_var_sums
    description: One row for each series of VaR and stretch of dates, with its sums.
  - name: int_mes
    description: >-
      One row for each MES of any method, with the firm's volatility and the system's VaR.
  - name: int_rank_errors
    description: One row for each resample of each latest contribution, by any method that has them.

unit_tests:
  - name: contributions_are_weighted_by_cap_or_else_equally
    model: int_covar_indices
    overrides: {macros: {is_incremental: false}}
    given:
      - {input: ref('int_watermark'), rows: []}
      - input: ref('int_contributions')
        format: csv
        rows: |
          entity_id,date,delta_covar
          A,2024-01-02,-1
          B,2024-01-02,-2
          A,2024-01-03,-1
          B,2024-01-03,-2
      - input: ref('int_market_caps')
        format: csv
        rows: |
          entity_id,date,previous_cap,market_cap
          A,2024-01-03,30,1
          B,2024-01-03,10,1
    expect:
      rows:
        - {date: 2024-01-02, value: -1.5}
        - {date: 2024-01-03, value: -1.25}
