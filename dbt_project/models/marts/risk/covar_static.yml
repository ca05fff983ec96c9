models:
  - name: covar_static
    description: >-
      One row for each source, target, level and method, from one fit on all their common dates. The
      figures are null if those are too few.
    data_tests:
      - sound:
          name: covar_static_is_sound
          arguments:
            key: [source_id, target_id, level, method]
            rules:
              - source_id != target_id
              - (covar is null) = (delta_covar is null)
    columns:
      - name: source_id
        data_type: varchar
        description: '{{ doc("source_id") }}'
      - name: target_id
        data_type: varchar
        description: '{{ doc("target_id") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: source_var
        data_type: double
        description: The source's empirical quantile on the common dates.
      - name: covar
        data_type: double
        description: '{{ doc("covar") }}'
      - name: delta_covar
        data_type: double
        description: '{{ doc("delta_covar") }}'
      - name: coes
        data_type: double
        description: '{{ doc("coes") }}'
      - name: delta_coes
        data_type: double
        description: '{{ doc("delta_coes") }}'
      - name: n
        data_type: bigint
        description: The dates that the pair have in common.
      - name: target_var
        data_type: double
        description: The target's empirical quantile on those dates.
      - name: is_extrapolated
        data_type: boolean
        description: >-
          As in `covar`. False for a forest, since an empirical quantile lies within its sample;
          null for other methods.
      - name: covar_minus_var
        data_type: double
        description: '{{ doc("covar_minus_var") }}'
      - name: delta_covar_percent
        data_type: double
        description: ΔCoVaR as a percentage of the target's VaR.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
      - name: source_level
        data_type: double
        description: '{{ doc("source_level") }}'
