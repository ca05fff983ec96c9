models:
  - name: network_groups
    description: >-
      One row for each network, date, and country, region or sector: the means over its nodes.
    data_tests:
      - unique_key:
          name: network_groups_key
          arguments:
            columns: [network, level, sample, date, group_kind, group_name]
            nullable: [level, sample, date]
      - finite
    columns:
      - name: network
        description: '{{ doc("network") }}'
      - name: level
        description: '{{ doc("network_level") }}'
      - name: sample
        description: '{{ doc("network_sample") }}'
      - name: date
        description: '{{ doc("network_date") }}'
      - name: group_kind
        description: >-
          `country`, `region` or `sector`.
      - name: group_name
        description: The group, as in `entities`.
      - name: nodes
        description: The number of its nodes.
      - name: in_degree
        description: Their mean in-degree.
      - name: out_degree
        description: Their mean out-degree.
      - name: in_strength
        description: Their mean in-strength.
      - name: out_strength
        description: Their mean out-strength.
      - name: eigenvector
        description: Their mean eigenvector centrality.
      - name: pagerank
        description: Their mean PageRank.
      - name: debtrank
        description: >-
          The mean of their own DebtRanks. `debtrank_shocks` has that of shocking them together.
