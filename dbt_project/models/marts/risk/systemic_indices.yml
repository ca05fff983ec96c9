models:
  - name: systemic_indices
    description: One row for each index of the whole system, method, sample, level and date.
    data_tests:
      - sound:
          name: systemic_indices_is_sound
          arguments:
            key: [index_name, method, sample, level, date]
            nullable: [level]
            rules:
              - value is not null
    columns:
      - name: index_name
        data_type: varchar
        description: >-
          `delta_covar`: the mean contribution, weighted by the previous period's market caps, or
          equally without them. `snri`: the neural network index. `frm`: the mean penalty, with
          `frm_weighted` by cap, and its quantiles `frm_q25`, `frm_q50`, `frm_q70` and `frm_q90`.
          `srisk`: the sum of the positive SRISKs. `diebold_yilmaz`: the total spillover.
          `absorption_ratio`: the variance share of the top fifth of the principal components.
          `spillover_by_frequency`, `spillover_time_varying` and `spillover_in_tail`: its variants.
          `mean_distance_to_default` and `portfolio_distance_to_default`; `distress_premium`, and
          `distress_premium_rate` as a share of debt; `stress` and `turbulence`.
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: level
        data_type: double
        description: The tail probability, such as 0.05. Null where the figure has none.
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: value
        data_type: double
        description: The index.
