models:
  - name: frm_degrees
    description: >-
      One row for each FRM network, level, date and member, and one for the average member: its mean
      degree over the last 20 periods, if it took part in them all. It is null if, in any of them,
      most lassos selected four fifths or more of what the settings allow.
    data_tests:
      - sound:
          name: frm_degrees_is_sound
          arguments:
            key: [network, level, date, entity_id]
            nullable: [entity_id]
            rules:
              - least(mean_in_degree, mean_out_degree) >= 0
              - entity_id is not null or abs(mean_in_degree - mean_out_degree) < 1e-9
    columns:
      - name: network
        data_type: varchar
        description: >-
          `frm_quantile` or `frm_expectile`.
      - name: level
        data_type: double
        description: One of `frm.levels`.
      - name: date
        data_type: date
        description: The last of the 20 periods.
      - name: entity_id
        data_type: varchar
        description: The institution; null for the average member, which is the network's index.
      - name: mean_in_degree
        data_type: double
        description: How many institutions its lasso selects.
      - name: mean_out_degree
        data_type: double
        description: How many institutions' lassos select it.
