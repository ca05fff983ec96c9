models:
  - name: contribution_intervals
    description: >-
      One row for each method, level and institution: how sure its static contribution and its rank
      are, by a stationary block bootstrap. Empty with `bootstrap.draws: 0`. Where an interval is
      null, `data_issues` says why.
    data_tests:
      - sound:
          name: contribution_intervals_is_sound
          arguments:
            key: [method, level, entity_id]
            rules:
              - delta_covar between lower and upper
              - rank_lower between 1 and rank_upper
              - top_three_probability between 0 and 1
    columns:
      - name: method
        data_type: varchar
        description: Always `qr`.
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: delta_covar
        data_type: double
        description: The ΔCoVaR of the system given the institution, as in `covar_static`.
      - name: lower
        data_type: double
        description: The lower, more severe end of its 90% interval.
      - name: upper
        data_type: double
        description: The upper, milder end of its 90% interval.
      - name: rank
        data_type: bigint
        description: '{{ doc("rank") }}'
      - name: rank_lower
        data_type: bigint
        description: The 5th percentile of its rank over the resamples, which is the riskier end.
      - name: rank_upper
        data_type: bigint
        description: The 95th percentile of its rank over the resamples.
      - name: top_three_probability
        data_type: double
        description: The share of the resamples in which its rank is 3 or less.
      - name: draws
        data_type: bigint
        description: The resamples that held enough of its dates for a fit.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
