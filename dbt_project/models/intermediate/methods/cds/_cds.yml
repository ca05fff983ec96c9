models:
  - name: int_cds_changes
    description: >-
      One row for each bank and period of each CDS network, with the change that it correlates.
  - name: int_cds_correlations
    description: One row for each pair of those nodes that both vary, with Spearman's ρ.
  - name: int_cds_edges
    description: One row for each direction of each significant correlation.
  - name: int_cds_intensities
    description: The mart `cds_intensities`.
  - name: int_cds_layers
    description: >-
      One row for each decomposed country and date: the top of each layer, and what bounds it.
  - name: int_cds_members
    description: >-
      One row for each sovereign, and each decomposed bank, on each date that ends a whole window,
      with that window's ranks.
  - name: int_cds_nodes
    description: >-
      One row for each node of each CDS network and date, with the ranks of its earlier changes.
  - name: int_cds_notes
    description: >-
      One note for each bad, missing or frozen spread, and each name or layer that is left out.
  - name: int_cds_pairs
    description: The mart `cds_pairs`.
  - name: int_cds_quotes
    description: >-
      One row for each positive spread, with its period and the length of the gap after it.
  - name: int_cds_resampled_limits
    description: >-
      One row for each such pair, with the limits of ρ under independence. Empty unless
      `cds.significance` is `resample`.
  - name: int_cds_spreads
    description: >-
      One row for each entity and period with a spread: its intensity, and its change.

unit_tests:
  - name: layers_stack_within_their_bounds
    model: int_cds_layers
    given:
      - input: ref('int_cds_members')
        format: csv
        rows: |
          date,country,is_sovereign,is_decomposed,intensity
          2024-01-05,X,true,true,4
          2024-01-05,X,false,true,9
          2024-01-05,X,false,true,8
          2024-01-05,Y,true,true,20
          2024-01-05,Y,false,true,30
          2024-01-05,Z,true,false,2
      - input: ref('int_cds_pairs')
        format: csv
        rows: |
          date,country,layer,shared_intensity
          2024-01-05,,common,3
          2024-01-05,X,joint,6
          2024-01-05,X,financial,7
          2024-01-05,X,financial,12
          2024-01-05,Y,joint,1
      - {input: ref('stg_settings'), format: sql, rows: select 'min' as "cds.pairs"}
    expect:
      format: csv
      rows: |
        country,common_top,joint_top,financial_top,common_bound,joint_bound,financial_bound,is_measured
        X,2,4,7,safest_name,sovereign,correlation,true
        Y,2,2,2,safest_name,layer_below,no_pair,false

  - name: a_negative_correlation_shares_nothing
    model: int_cds_pairs
    given:
      - input: ref('int_cds_members')
        format: sql
        rows: |
          select entity_id, date '2024-01-05' as date, 'X' as country, is_sovereign,
            intensity::double as intensity, ranks::double[] as ranks
          from (values
            ('A', false, 3, [-2, 0, 2]), ('B', false, 4, [0, -2, 2]), ('FROZEN', false, 1, null),
            ('X', true, 1, [2, 0, -2])
          ) as members (entity_id, is_sovereign, intensity, ranks)
    expect:
      rows:
        - {entity_id: A, other_id: B, layer: financial, correlation: 0.5, shared_intensity: 2}
        - {entity_id: A, other_id: X, layer: joint, correlation: -1, shared_intensity: 0}
        - {entity_id: B, other_id: X, layer: joint, correlation: -0.5, shared_intensity: 0}
