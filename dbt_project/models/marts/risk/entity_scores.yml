models:
  - name: entity_scores
    description: >-
      One row for each measure, method, sample, level, date and institution: the rankings.
    data_tests:
      - sound:
          name: entity_scores_is_sound
          arguments:
            by_date: true
            key: [measure, method, sample, level, date, entity_id]
            nullable: [level]
    columns:
      - name: measure
        data_type: varchar
        description: >-
          `var`; the contribution's `covar` or `delta_covar`; `dollar_delta_covar`, which is that
          times market cap; `exposure_delta_covar`; the neural `sfi` or `shi`; the `frm` penalty;
          `spillover_to`; `distance_to_default`; `premium_share`; `contagion_impact` or
          `contagion_vulnerability`; or `mes`, `lrmes` or `srisk`, which are positive losses.
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: level
        data_type: double
        description: The tail probability, such as 0.05. Null where the figure has none.
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: value
        data_type: double
        description: The figure, signed as in its own table.
      - name: rank
        data_type: bigint
        description: 1 for the riskiest institution on that date. Null for a VaR that is not valid.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'

unit_tests:
  - name: the_riskiest_valid_score_of_a_date_ranks_first
    model: entity_scores
    given:
      - {input: ref('int_full_fit'), rows: []}
      - input: ref('int_scores')
        format: csv
        rows: |
          entity_id,date,risk,is_valid
          A,2024-01-02,0.25,true
          B,2024-01-02,0.5,true
          C,2024-01-02,1,false
          A,2024-01-03,0.125,true
    expect:
      rows:
        - {entity_id: B, date: 2024-01-02, rank: 1}
        - {entity_id: A, date: 2024-01-02, rank: 2}
        - {entity_id: C, date: 2024-01-02, rank: null}
        - {entity_id: A, date: 2024-01-03, rank: 1}
