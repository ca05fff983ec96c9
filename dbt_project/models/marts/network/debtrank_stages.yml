models:
  - name: debtrank_stages
    description: >-
      One row for each shock, stage and node. Groups are shocked on every date that has graph
      algorithms; so are single entities,
      but in a time-varying network of over 30 nodes only on its last date.
    data_tests:
      - sound:
          name: debtrank_stages_is_sound
          arguments:
            by_date: true
            key: [network, level, sample, date, shock_kind, shock, stage, entity_id]
            nullable: [level, sample, date]
            rules:
              - distress between 0 and 1
              - (state = 'undistressed') = (distress = 0)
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
      - name: shock_kind
        data_type: varchar
        description: '{{ doc("shock_kind") }}'
      - name: shock
        data_type: varchar
        description: '{{ doc("shock") }}'
      - name: stage
        data_type: bigint
        description: 0 for the shock itself, then each round of passing it on.
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: distress
        data_type: double
        description: The node's distress h after this stage, from 0 to 1.
      - name: state
        data_type: varchar
        description: >-
          `undistressed`; `distressed`, about to pass it on; or `inactive`, having done so.
      - name: debtrank_so_far
        data_type: double
        description: The distress that the whole network has gained since the shock.
