models:
  - name: sociomatrix_effects
    description: One row for each node of each static network of two or more nodes.
    data_tests:
      - unique_key:
          name: sociomatrix_effects_key
          arguments:
            columns: [network, level, entity_id]
            nullable: [level]
      - finite
    columns:
      - name: network
        description: '{{ doc("network") }}'
      - name: level
        description: '{{ doc("network_level") }}'
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: row_mean
        description: The mean weight that it sends to each other node.
      - name: column_mean
        description: The mean weight that it receives from each.
      - name: sender_effect
        description: The row mean less the grand mean.
      - name: receiver_effect
        description: The column mean less the grand mean.
