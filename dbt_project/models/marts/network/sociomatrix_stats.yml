models:
  - name: sociomatrix_stats
    description: >-
      One row for each static network of two or more nodes: whether its senders differ, and its
      receivers.
    data_tests:
      - sound:
          name: sociomatrix_stats_is_sound
          arguments:
            key: [network, level]
            nullable: [level]
            rules:
              - sender_p between 0 and 1
              - receiver_p between 0 and 1
    columns:
      - name: network
        data_type: varchar
        description: '{{ doc("network") }}'
      - name: level
        data_type: double
        description: '{{ doc("network_level") }}'
      - name: nodes
        data_type: bigint
        description: The number of nodes.
      - name: grand_mean
        data_type: double
        description: The mean weight over all ordered pairs.
      - name: sender_f
        data_type: double
        description: The F-statistic of the sender effects, given the receiver effects.
      - name: sender_p
        data_type: double
        description: Its p-value. A small one says that some nodes send more than others.
      - name: receiver_f
        data_type: double
        description: The F-statistic of the receiver effects, given the sender effects.
      - name: receiver_p
        data_type: double
        description: Its p-value.
      - name: effect_correlation
        data_type: double
        description: The correlation of each node's sender effect with its receiver effect.
      - name: dyadic_correlation
        data_type: double
        description: >-
          The correlation of the two directions of a pair, after both effects are removed.
