models:
  - name: debtrank_shocks
    description: One row for each shock of `debtrank_stages`, with its outcome.
    data_tests:
      - unique_key:
          name: debtrank_shocks_key
          arguments:
            columns: [network, level, sample, date, shock_kind, shock]
            nullable: [level, sample, date]
      - finite
      - rules:
          name: debtrank_shocks_rules
          arguments:
            hold:
              - shocked_nodes > 0
              - debtrank >= 0
    columns:
      - name: network
        description: '{{ doc("network") }}'
      - name: level
        description: '{{ doc("network_level") }}'
      - name: sample
        description: '{{ doc("network_sample") }}'
      - name: date
        description: '{{ doc("network_date") }}'
      - name: shock_kind
        description: '{{ doc("shock_kind") }}'
      - name: shock
        description: '{{ doc("shock") }}'
      - name: shocked_nodes
        description: The number of nodes that start with a distress of 0.1.
      - name: stages
        description: The rounds until no node is distressed.
      - name: debtrank
        description: The distress that the network gains in all.
