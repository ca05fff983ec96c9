models:
  - name: qrf_oob_loss
    description: >-
      One row for each source, target, level and number of trees: how well the static forest
      predicts the dates that its trees did not see. It covers pairs with the system, and those
      among the `qrf.pairwise_limit` largest. A curve that still falls asks for more `qrf.trees`.
    data_tests:
      - sound:
          name: qrf_oob_loss_is_sound
          arguments:
            key: [source_id, target_id, level, trees]
            rules:
              - trees >= 1
              - tick_loss is not null and tick_loss >= 0
    columns:
      - name: source_id
        data_type: varchar
        description: '{{ doc("source_id") }}'
      - name: target_id
        data_type: varchar
        description: '{{ doc("target_id") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: trees
        data_type: bigint
        description: How many of the forest's trees are used, from the first.
      - name: tick_loss
        data_type: double
        description: The mean tick loss, over the dates that at least one of those trees left out.
