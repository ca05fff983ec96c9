models:
  - name: covar_relative
    description: >-
      One row for each row of `covar`, set against the target's own VaR, by the `var_method`
      that `methods` gives.
    data_tests:
      - sound:
          name: covar_relative_is_sound
          arguments:
            by_date: true
    columns:
      - name: source_id
        data_type: varchar
        description: '{{ doc("source_id") }}'
      - name: target_id
        data_type: varchar
        description: '{{ doc("target_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: covar_minus_var
        data_type: double
        description: '{{ doc("covar_minus_var") }}'
      - name: delta_covar_percent
        data_type: double
        description: >-
          ΔCoVaR as a percentage of the target's mean VaR: over the whole study, or for a forecast
          up to its date.
      - name: source_level
        data_type: double
        description: '{{ doc("source_level") }}'

unit_tests:
  - name: covar_is_set_against_the_targets_var
    model: covar_relative
    given:
      - input: ref('covar')
        format: csv
        rows: |
          source_id,target_id,date,level,method,sample,covar,delta_covar
          A,B,2024-01-02,0.05,qr,full,-0.75,-0.25
      - input: ref('int_matching_var')
        format: csv
        rows: |
          entity_id,date,level,method,sample,var
          B,2024-01-02,0.05,qr,full,-0.25
          B,2024-01-03,0.05,qr,full,-0.75
          A,2024-01-02,0.05,qr,full,-1
    expect:
      rows:
        - {covar_minus_var: -0.5, delta_covar_percent: 50}
