models:
  - name: int_centralities
    description: One row for each of their nodes, with its centralities and communities.
  - name: int_debtrank_stages
    description: One row for each shock, stage and node.
  - name: int_delta_covar_edges
    description: One row for each edge of the ΔCoVaR networks, dated and static.
  - name: int_edge_sums
    description: >-
      One row for each edge and stretch of dates, from `date` on, that no year or event cuts.
  - name: int_edges
    description: Every method's edges, and the user's.
  - name: int_graph_nodes
    description: One row for each node of each graph that the algorithms run on.
  - name: int_graphs
    description: One row for each of those graphs, with its nodes and edges as lists.
  - name: int_headline_samples
    description: >-
      One row for each CoVaR method: the level and sample of its dated network.
  - name: int_network_degrees
    description: One row for each node of each network and date, with its degrees and strengths.
  - name: int_network_members
    description: One row for each node of a network that may leave some of its nodes without an edge.
  - name: int_sociomatrix_cells
    description: One row for each ordered pair of each static network, with its residual.
  - name: int_sociomatrix_effects
    description: The mart `sociomatrix_effects`.
  - name: int_sociomatrix_stats
    description: The mart `sociomatrix_stats`.

unit_tests:
  - name: a_stretch_ends_where_an_event_or_a_year_begins_or_ends
    model: int_edge_sums
    overrides: {macros: {is_incremental: false}}
    given:
      - {input: ref('int_watermark'), rows: []}
      - input: ref('int_edges')
        format: csv
        rows: |
          date,weight
          2023-12-29,5
          2024-01-01,3
          2024-01-02,-1
          2024-01-03,2
          2024-01-05,0
      - input: ref('int_network_degrees')
        format: csv
        rows: |
          date
          2023-12-29
          2024-01-01
          2024-01-02
          2024-01-03
          2024-01-05
      - input: ref('stg_events')
        rows: [{name: E, start_date: 2024-01-02, end_date: 2024-01-03}]
    expect:
      rows:
        - {date: 2023-01-01, dates_present: 1, positive: 5, negative: 0}
        - {date: 2024-01-01, dates_present: 1, positive: 3, negative: 0}
        - {date: 2024-01-02, dates_present: 2, positive: 2, negative: -1}
        - {date: 2024-01-04, dates_present: 0, positive: 0, negative: 0}

  - name: zero_weights_and_self_loops_make_nodes_but_no_edges
    model: int_network_degrees
    overrides: {macros: {is_incremental: false}}
    given:
      - {input: ref('int_watermark'), rows: []}
      - input: ref('int_edges')
        format: csv
        rows: |
          network,source_id,target_id,weight
          n,A,B,0.5
          n,A,C,-0.25
          n,B,D,0
          n,C,C,9
      - {input: ref('int_network_members'), rows: [{network: n, entity_id: E}]}
    expect:
      rows:
        - {entity_id: A, in_degree: 0, out_degree: 2, in_strength: 0, out_strength: 0.25}
        - {entity_id: B, in_degree: 1, out_degree: 0, in_strength: 0.5, out_strength: 0}
        - {entity_id: C, in_degree: 1, out_degree: 0, in_strength: -0.25, out_strength: 0}
        - {entity_id: D, in_degree: 0, out_degree: 0, in_strength: 0, out_strength: 0}
        - {entity_id: E, in_degree: 0, out_degree: 0, in_strength: 0, out_strength: 0}

  - name: effects_are_means_less_the_grand_mean
    model: int_sociomatrix_effects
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
