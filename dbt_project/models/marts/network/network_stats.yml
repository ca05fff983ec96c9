models:
  - name: network_stats
    description: One row for each network and date.
    data_tests:
      - sound:
          name: network_stats_is_sound
          arguments:
            key: [network, level, sample, date]
            nullable: [level, sample, date]
            rules:
              - density between 0 and 1
              - modularity between -0.5 and 1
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
      - name: nodes
        data_type: bigint
        description: The number of nodes, isolated ones included.
      - name: edges
        data_type: bigint
        description: The number of directed edges, of any weight but 0.
      - name: density
        data_type: double
        description: Edges as a share of the n(n − 1) that are possible.
      - name: total_connectedness
        data_type: double
        description: The signed sum of the weights, divided by the number of nodes.
      - name: modularity
        data_type: double
        description: The modularity of the Louvain communities, on the dates that have them.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'

unit_tests:
  - name: density_and_connectedness_come_from_the_degrees
    model: network_stats
    given:
      - {input: ref('int_full_fit'), rows: []}
      - input: ref('int_network_degrees')
        format: csv
        rows: |
          network,entity_id,out_degree,out_strength
          pair,A,1,0.5
          pair,B,0,0
          alone,A,0,0
      - {input: ref('int_centralities'), rows: []}
    expect:
      rows:
        - {network: pair, nodes: 2, edges: 1, density: 0.5, total_connectedness: 0.25}
        - {network: alone, nodes: 1, edges: 0, density: null, total_connectedness: 0}
