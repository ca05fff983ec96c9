models:
  - name: network_edges
    description: >-
      One row for each edge of each network and date, from every method and from the user. An absent
      edge weighs 0, and an undirected network stores both directions.
    data_tests:
      - unique_key:
          name: network_edges_key
          arguments:
            columns: [network, level, sample, date, source_id, target_id]
            nullable: [level, sample, date]
      - finite
      - rules:
          name: network_edges_rules
          arguments:
            hold:
              - weight is not null
    columns:
      - name: network
        description: '{{ doc("network") }}'
      - name: level
        description: '{{ doc("network_level") }}'
      - name: sample
        description: '{{ doc("network_sample") }}'
      - name: date
        description: '{{ doc("network_date") }}'
      - name: source_id
        description: The entity that risk comes from.
      - name: target_id
        description: The entity that it goes to.
      - name: weight
        description: The edge's strength. A ΔCoVaR edge weighs −ΔCoVaR, so that more is worse.
