models:
  - name: debtrank_shocks
    description: One row for each shock of `debtrank_stages`, with its outcome.
    data_tests:
      - sound:
          name: debtrank_shocks_is_sound
          arguments:
            key: [network, level, sample, date, shock_kind, shock]
            nullable: [level, sample, date]
            rules:
              - shocked_nodes > 0
              - debtrank >= 0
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
      - name: shock_kind
        data_type: varchar
        description: '{{ doc("shock_kind") }}'
      - name: shock
        data_type: varchar
        description: '{{ doc("shock") }}'
      - name: shocked_nodes
        data_type: bigint
        description: The number of nodes that start with a distress of 0.1.
      - name: stages
        data_type: bigint
        description: The rounds until no node is distressed.
      - name: debtrank
        data_type: double
        description: The distress that the network gains in all.
