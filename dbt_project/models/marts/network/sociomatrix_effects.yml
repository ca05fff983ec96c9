models:
  - name: sociomatrix_effects
    description: One row for each node of each static network of two or more nodes.
    data_tests:
      - sound:
          name: sociomatrix_effects_is_sound
          arguments:
            key: [network, level, entity_id]
            nullable: [level]
    columns:
      - name: network
        data_type: varchar
        description: '{{ doc("network") }}'
      - name: level
        data_type: double
        description: '{{ doc("network_level") }}'
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: row_mean
        data_type: double
        description: The mean weight that it sends to each other node.
      - name: column_mean
        data_type: double
        description: The mean weight that it receives from each.
      - name: sender_effect
        data_type: double
        description: The row mean less the grand mean.
      - name: receiver_effect
        data_type: double
        description: The column mean less the grand mean.
