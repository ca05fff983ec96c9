models:
  - name: network_groups
    description: >-
      One row for each network, date, and country, region or sector: the means over its nodes.
    data_tests:
      - sound:
          name: network_groups_is_sound
          arguments:
            key: [network, level, sample, date, group_kind, group_name]
            nullable: [level, sample, date]
    columns:
      - name: network
        data_type: varchar
        description: '{{ doc("network") }}'
      - name: level
        data_type: double
        description: '{{ doc("network_level") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("network_sample") }}'
      - name: date
        data_type: date
        description: '{{ doc("network_date") }}'
      - name: group_kind
        data_type: varchar
        description: >-
          `country`, `region` or `sector`.
      - name: group_name
        data_type: varchar
        description: The group, as in `entities`.
      - name: nodes
        data_type: bigint
        description: The number of its nodes.
      - name: in_degree
        data_type: double
        description: Their mean in-degree.
      - name: out_degree
        data_type: double
        description: Their mean out-degree.
      - name: in_strength
        data_type: double
        description: Their mean in-strength.
      - name: out_strength
        data_type: double
        description: Their mean out-strength.
      - name: eigenvector
        data_type: double
        description: Their mean eigenvector centrality.
      - name: pagerank
        data_type: double
        description: Their mean PageRank.
      - name: debtrank
        data_type: double
        description: >-
          The mean of their own DebtRanks. `debtrank_shocks` has that of shocking them together.
