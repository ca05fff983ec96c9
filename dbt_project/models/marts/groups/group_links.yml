models:
  - name: group_links
    description: >-
      One row for each two groups of one kind, each way, on the dates of `group_risk`: the network
      between their portfolios, by `fhs` at the first level. It has the `pairwise_limit` groups with
      the largest firms.
    data_tests:
      - sound:
          name: group_links_is_sound
          arguments:
            key: [group_kind, source_name, target_name, date]
    columns:
      - name: group_kind
        data_type: varchar
        description: "`country`, `region` or `sector`."
      - name: source_name
        data_type: varchar
        description: The group in distress.
      - name: target_name
        data_type: varchar
        description: The group that is affected.
      - name: date
        data_type: date
        description: As in `group_risk`.
      - name: covar
        data_type: double
        description: The target's VaR when the source is at or below its own.
      - name: delta_covar
        data_type: double
        description: That, less the same in normal times.
