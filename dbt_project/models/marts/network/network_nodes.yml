models:
  - name: network_nodes
    description: >-
      One row for each node of each network and date. Graph algorithms use the positive edges; a daily or large
      network has them at each month's end and on its last two dates, and null between.
    data_tests:
      - sound:
          name: network_nodes_is_sound
          arguments:
            by_date: true
            key: [network, level, sample, date, entity_id]
            nullable: [level, sample, date]
            rules:
              - eigenvector between 0 and 1 + 1e-12
              - pagerank > 0 and pagerank <= 1 + 1e-12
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
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: in_degree
        data_type: bigint
        description: The number of edges that reach it, of any weight but 0.
      - name: out_degree
        data_type: bigint
        description: The number that leave it.
      - name: in_strength
        data_type: double
        description: The signed sum of the weights that reach it.
      - name: out_strength
        data_type: double
        description: The signed sum of those that leave it.
      - name: eigenvector
        data_type: double
        description: >-
          Eigenvector centrality by incoming weight, of unit length. Null in a graph with no cycle.
      - name: pagerank
        data_type: double
        description: PageRank along the edges, with damping 0.85. A graph's values add up to 1.
      - name: debtrank
        data_type: double
        description: >-
          The distress that a shock of 0.1 to this node adds to the network. Null where the weights
          are amounts, such as loans.
      - name: louvain
        data_type: bigint
        description: Its Louvain community, numbered from 1 within this graph.
      - name: infomap
        data_type: bigint
        description: Its Infomap community. Null without the `infomap` extra.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
