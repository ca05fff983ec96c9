models:
  - name: int_nnqr_edges
    description: One row for each edge of the `nnqr` and `nnqr_adjusted` networks.
  - name: int_nnqr_fits
    description: >-
      One row for each CoVaR with all others in distress, whose source is null, and one for each
      source's marginal effect on it at the headline level.
  - name: int_nnqr_indices
    description: One row for each value of the systemic network risk index.
  - name: int_nnqr_multi_covar
    description: One row for each `nnqr` and `qr` CoVaR with all others in distress.
  - name: int_nnqr_scores
    description: One row for each fragility and hazard index.
  - name: int_nnqr_trials
    description: One row for each specification, institution and year of the model selection.

unit_tests:
  - name: snri_weighs_each_fragility_by_its_covar
    model: int_nnqr_indices
    given:
      - input: ref('int_nnqr_scores')
        format: csv
        rows: |
          measure,entity_id,date,level,method,sample,value
          sfi,B,2024-01-05,0.05,nnqr,full,1
          sfi,C,2024-01-05,0.05,nnqr,full,1.25
          shi,C,2024-01-05,0.05,nnqr,full,0.375
      - input: ref('int_nnqr_multi_covar')
        format: csv
        rows: |
          entity_id,date,level,method,sample,covar
          B,2024-01-05,0.05,nnqr,full,-0.5
          C,2024-01-05,0.05,nnqr,full,-1
          C,2024-01-05,0.05,qr,full,-9
    expect:
      rows:
        - {index_name: snri, value: 4}
