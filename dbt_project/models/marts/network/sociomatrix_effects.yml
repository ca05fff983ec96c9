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

unit_tests:
  - name: effects_are_means_less_the_grand_mean
    model: sociomatrix_effects
    given:
      - input: ref('int_network_degrees')
        format: csv
        rows: |
          network,entity_id,out_strength,in_strength
          n,A,4,0
          n,B,2,2
          n,C,0,4
    expect:
      rows:
        - {entity_id: A, row_mean: 2, sender_effect: 1, receiver_effect: -1}
        - {entity_id: B, row_mean: 1, sender_effect: 0, receiver_effect: 0}
        - {entity_id: C, row_mean: 0, sender_effect: -1, receiver_effect: 1}
