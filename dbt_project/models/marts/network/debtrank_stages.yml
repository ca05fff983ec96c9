models:
  - name: debtrank_stages
    description: >-
      One row for each shock, stage and node. Groups are shocked on every date that has graph
      algorithms; so are single entities,
      but in a dated network of over 30 nodes only on its last date.
    data_tests:
      - unique_key:
          name: debtrank_stages_key
          arguments:
            columns: [network, level, sample, date, shock_kind, shock, stage, entity_id]
            nullable: [level, sample, date]
      - finite
      - rules:
          name: debtrank_stages_rules
          arguments:
            hold:
              - distress between 0 and 1
              - (state = 'undistressed') = (distress = 0)
    columns:
      - name: network
        description: '{{ doc("network") }}'
      - name: level
        description: '{{ doc("network_level") }}'
      - name: sample
        description: '{{ doc("network_sample") }}'
      - name: date
        description: '{{ doc("network_date") }}'
      - name: shock_kind
        description: '{{ doc("shock_kind") }}'
      - name: shock
        description: '{{ doc("shock") }}'
      - name: stage
        description: 0 for the shock itself, then each round of passing it on.
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: distress
        description: The node's distress h after this stage, from 0 to 1.
      - name: state
        description: >-
          `undistressed`; `distressed`, about to pass it on; or `inactive`, having done so.
      - name: debtrank_so_far
        description: The distress that the whole network has gained since the shock.
