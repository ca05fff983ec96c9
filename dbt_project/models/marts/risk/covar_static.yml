models:
  - name: covar_static
    description: >-
      One row for each source, target, level and method, from one fit on all their common dates. The
      figures are null if those are too few.
    data_tests:
      - unique_key:
          name: covar_static_key
          arguments:
            columns: [source_id, target_id, level, method]
      - finite
      - rules:
          name: covar_static_rules
          arguments:
            hold:
              - source_id != target_id
              - (covar is null) = (delta_covar is null)
    columns:
      - name: source_id
        description: '{{ doc("source_id") }}'
      - name: target_id
        description: '{{ doc("target_id") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: method
        description: '{{ doc("method") }}'
      - name: source_var
        description: The source's empirical quantile on the common dates.
      - name: covar
        description: '{{ doc("covar") }}'
      - name: delta_covar
        description: '{{ doc("delta_covar") }}'
      - name: coes
        description: '{{ doc("coes") }}'
      - name: delta_coes
        description: '{{ doc("delta_coes") }}'
      - name: n
        description: The dates that the pair have in common.
      - name: target_var
        description: The target's empirical quantile on those dates.
      - name: is_extrapolated
        description: >-
          As in `covar`. False for a forest, since an empirical quantile lies within its sample;
          null for other methods.
      - name: covar_minus_var
        description: '{{ doc("covar_minus_var") }}'
      - name: delta_covar_percent
        description: ΔCoVaR as a percentage of the target's VaR.
      - name: fitted_to
        description: '{{ doc("fitted_to") }}'
      - name: source_level
        description: '{{ doc("source_level") }}'
