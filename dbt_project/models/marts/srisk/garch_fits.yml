models:
  - name: garch_fits
    description: >-
      One row for each entity, sample and refit: its GJR-GARCH(1,1) margin and, for an institution,
      its DCC with the system. The parameters of a fit that failed are null.
    data_tests:
      - sound:
          name: garch_fits_is_sound
          arguments:
            key: [entity_id, sample, fitted_to]
            rules:
              - (status = 'converged') = (omega is not null)
              - (dcc_status = 'converged') = (dcc_a is not null)
              - omega > 0
              - dcc_a + dcc_b < 1
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: fitted_to
        data_type: date
        description: The last date that the fit could see. Its forecasts begin one period later.
      - name: n
        data_type: bigint
        description: The returns that the margin was fitted on.
      - name: converged
        data_type: boolean
        description: True if the margin was fitted, and so was the DCC where there is one.
      - name: status
        data_type: varchar
        description: >-
          The margin's outcome: `converged`, `not_converged`, or `constant` where most returns are
          equal.
      - name: mu
        data_type: double
        description: The mean return.
      - name: omega
        data_type: double
        description: The constant of the variance equation, in squared returns.
      - name: alpha
        data_type: double
        description: The weight of the last squared shock.
      - name: gamma
        data_type: double
        description: The further weight of that shock, if it was negative.
      - name: beta
        data_type: double
        description: The weight of the last variance.
      - name: start_variance
        data_type: double
        description: The variance of the training returns, at which the recursion starts.
      - name: df
        data_type: double
        description: The degrees of freedom of the innovations' skewed t, from 2.5 to 100.
      - name: skew
        data_type: double
        description: Its asymmetry, from −0.9 to 0.9. Negative lengthens the left tail.
      - name: dcc_status
        data_type: varchar
        description: >-
          The DCC's outcome: `converged`, `not_converged`, `lockstep`, `too_few_dates` or
          `no_system_fit`. Null without a margin, or if the entity is no institution.
      - name: dcc_a
        data_type: double
        description: The weight of the last product of standardised returns.
      - name: dcc_b
        data_type: double
        description: The weight of the last state. It has no effect where `dcc_a` is 0.
      - name: dcc_long_run
        data_type: double
        description: The correlation to which the DCC reverts.
      - name: copula_df
        data_type: double
        description: >-
          The degrees of freedom of the t copula. The fewer, the more the two crash together.
