models:
  - name: network_edges
    description: >-
      One row for each edge of each network and date, from every method and from the user. An absent
      edge weighs 0, and an undirected network stores both directions.
    data_tests:
      - sound:
          name: network_edges_is_sound
          arguments:
            by_date: true
            key: [network, level, sample, date, source_id, target_id]
            nullable: [level, sample, date]
            rules:
              - weight is not null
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
      - name: source_id
        data_type: varchar
        description: The entity that risk comes from.
      - name: target_id
        data_type: varchar
        description: The entity that it goes to.
      - name: weight
        data_type: double
        description: The edge's strength. A ΔCoVaR edge weighs −ΔCoVaR, so that more is worse.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
