models:
  - name: covar
    description: >-
      One row for each source, target, date, level, method and sample. With the system as target it
      is an institution's contribution; as source, its exposure; otherwise a linkage.
    data_tests:
      - sound:
          name: covar_is_sound
          arguments:
            by_date: true
            key: [source_id, target_id, date, level, method, sample]
            rules:
              - source_id != target_id
              - covar is not null and delta_covar is not null
    columns:
      - name: source_id
        data_type: varchar
        description: '{{ doc("source_id") }}'
      - name: target_id
        data_type: varchar
        description: '{{ doc("target_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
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
      - name: fitted_quantile
        data_type: double
        description: >-
          The target's quantile given the source's realised return: what a backtest can check.
      - name: is_extrapolated
        data_type: boolean
        description: >-
          True where the source's VaR lies outside the returns that the forest was trained on, so
          that CoVaR is that of the nearest ones. Null for other methods.
      - name: source_level
        data_type: double
        description: '{{ doc("source_level") }}'
      - name: caveat
        data_type: varchar
        description: >-
          Always null, and kept for queries that name it. A figure that is known to be biased is left out.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
