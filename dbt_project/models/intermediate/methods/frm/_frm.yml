models:
  - name: int_frm_capped_dates
    description: >-
      One row for each network, level and date on which most lassos select about as many
      institutions as the settings allow.
  - name: int_frm_edges
    description: One row for each of those slopes.
  - name: int_frm_fits
    description: >-
      One row for each member, date, level and loss: the lasso's knot of least GACV, with the other
      institutions that it selects and their slopes as lists.
  - name: int_frm_indices
    description: One row for each FRM index, loss, level and date.
  - name: int_frm_members
    description: One row for each node of each FRM network and date, linked or not.
  - name: int_frm_multi_covar
    description: One row for each expectile lasso, with its CoEVaR.
  - name: int_frm_notes
    description: One note for each price correlation that is null.
  - name: int_frm_price_correlations
    description: The mart `frm_price_correlations`.
  - name: int_frm_scores
    description: One row for each penalty that is known.

unit_tests:
  - name: frm_indices_summarise_the_penalties
    model: int_frm_indices
    given:
      - input: ref('int_frm_scores')
        format: csv
        rows: |
          method,date,entity_id,value
          quantile,2024-01-05,A,0
          quantile,2024-01-05,B,1
          quantile,2024-01-05,C,2
          quantile,2024-01-05,D,3
          quantile,2024-01-05,E,4
          quantile,2024-01-05,F,5
          quantile,2024-01-05,G,6
          quantile,2024-01-05,H,7
          quantile,2024-01-05,I,8
          quantile,2024-01-05,J,9
          quantile,2024-01-05,K,21
      - input: ref('int_market_caps')
        format: csv
        rows: |
          date,entity_id,market_cap,previous_cap
          2024-01-05,A,2,1
          2024-01-05,B,1,1
          2024-01-05,K,1,9
          2024-01-05,STALE,50,50
    expect:
      format: csv
      rows: |
        index_name,value
        frm,6
        frm_weighted,5.5
        frm_q25,2.5
        frm_q50,5
        frm_q70,7
        frm_q90,9
