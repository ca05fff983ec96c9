models:
  - name: network_edge_means
    description: >-
      One row for each edge of each time-varying network, over each event, each year and over all dates. On a date
      without the edge, it weighs 0.
    data_tests:
      - sound:
          name: network_edge_means_is_sound
          arguments:
            key: [network, level, sample, span_kind, span, source_id, target_id]
            nullable: [level, sample]
            rules:
              - dates_present <= dates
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
      - name: span_kind
        data_type: varchar
        description: >-
          `event`, `year`, or `all` for the whole study.
      - name: span
        data_type: varchar
        description: The event's name, the year, or `all`.
      - name: source_id
        data_type: varchar
        description: The entity that risk comes from.
      - name: target_id
        data_type: varchar
        description: The entity that it goes to.
      - name: dates
        data_type: bigint
        description: The network's dates in the span.
      - name: dates_present
        data_type: bigint
        description: Those on which the edge exists.
      - name: weight
        data_type: double
        description: The mean weight.
      - name: positive_weight
        data_type: double
        description: The mean of the weight's positive part.
      - name: negative_weight
        data_type: double
        description: The mean of its negative part.

unit_tests:
  - name: an_absent_edge_weighs_nothing_in_the_mean
    model: network_edge_means
    given:
      - input: ref('int_edge_sums')
        rows:
          - {network: n, date: 2024-01-01, positive: 3, negative: 0}
          - {network: n, date: 2024-01-02, positive: 0, negative: -1}
      - input: ref('network_stats')
        format: csv
        rows: |
          network,date
          n,2024-01-01
          n,2024-01-02
          n,2024-01-03
          n,2024-01-04
      - input: ref('stg_events')
        rows: [{name: E, start_date: 2024-01-02, end_date: 2024-01-03}]
    expect:
      rows:
        - {span: all, dates: 4, weight: 0.5, positive_weight: 0.75, negative_weight: -0.25}
        - {span: E, dates: 2, weight: -0.5, positive_weight: 0, negative_weight: -0.5}
        - {span: "2024", dates: 4, weight: 0.5, positive_weight: 0.75, negative_weight: -0.25}
