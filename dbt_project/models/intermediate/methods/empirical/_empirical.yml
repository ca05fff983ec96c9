models:
  - name: int_distress_cornish_fisher
    description: >-
      One row for each rolling median and valid Cornish-Fisher VaR, if `distress_var` asks for them.
  - name: int_simulated_tails
    description: >-
      One row for each ν and level: the tail of seeded Student-t draws.
  - name: int_var_empirical
    description: One row for each `historical` and `expectile` VaR.
  - name: int_var_parametric
    description: One row for each `gaussian`, `cornish_fisher` and `monte_carlo` VaR.
  - name: int_var_parametric_notes
    description: One note for each VaR that is sometimes no quantile.
  - name: int_window_moments
    description: One row for each entity, date and sample with a whole window, and its moments.

unit_tests:
  - name: a_forecast_uses_the_window_before_its_date
    model: int_window_moments
    given:
      - input: ref('int_returns')
        format: sql
        rows: |
          select 'A' as entity_id, unnest([1, 2, 3, 4]) as period,
            unnest([1, 2, 3, 4]::double[]) as period_return
      - input: ref('int_entities')
        format: sql
        rows: select 'A' as entity_id, 4 as last_period
      - input: ref('int_listed_periods')
        format: sql
        rows: |
          select 'A' as entity_id, period, date '2024-01-01' + period::int - 1 as date
          from range(6) as periods (period)
      - input: ref('stg_settings')
        format: sql
        rows: |
          select 3 as var_window, ['full', 'rolling', 'forecast'] as samples, 'model' as distress_var
    expect:
      rows:
        - {date: 2024-01-03, sample: rolling, mean: 2}
        - {date: 2024-01-04, sample: rolling, mean: 3}
        - {date: 2024-01-04, sample: forecast, mean: 2}
        - {date: 2024-01-05, sample: forecast, mean: 3}

  - name: cornish_fisher_is_withheld_where_it_is_no_quantile
    model: int_var_parametric
    given:
      - input: ref('int_window_moments')
        rows:
          - {entity_id: mild, median: 0, mean: 0, sd: 1, skewness: -0.5, excess_kurtosis: 2}
          - {entity_id: spike, median: 0, mean: 0.005, sd: 0.05, skewness: 9.85, excess_kurtosis: 95.01}
          - {entity_id: folded, median: 0, mean: 0, sd: 1, skewness: 0, excess_kurtosis: 9}
          - {entity_id: high, median: -2, mean: 0, sd: 1, skewness: 0, excess_kurtosis: 0}
      - {input: ref('int_simulated_tails'), rows: []}
      - {input: ref('stg_settings'), format: sql, rows: "select [0.05::double] as var_levels"}
    expect:
      rows:
        - {entity_id: mild, method: gaussian, is_valid: true}
        - {entity_id: mild, method: cornish_fisher, is_valid: true}
        - {entity_id: spike, method: gaussian, is_valid: true}
        - {entity_id: spike, method: cornish_fisher, is_valid: false}
        - {entity_id: folded, method: gaussian, is_valid: true}
        - {entity_id: folded, method: cornish_fisher, is_valid: false}
        - {entity_id: high, method: gaussian, is_valid: true}
        - {entity_id: high, method: cornish_fisher, is_valid: false}

  - name: cornish_fisher_moves_the_median_by_a_sixth_of_the_skewness
    model: int_var_parametric
    given:
      - input: ref('int_window_moments')
        rows:
          - {median: 1, mean: 1, sd: 2, skewness: 1.5, excess_kurtosis: 3}
      - {input: ref('int_simulated_tails'), rows: []}
      - {input: ref('stg_settings'), format: sql, rows: "select [0.5::double] as var_levels"}
    expect:
      rows:
        - {method: gaussian, var: 1}
        - {method: cornish_fisher, var: 0.5}
