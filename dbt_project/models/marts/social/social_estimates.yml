models:
  - name: social_estimates
    description: >-
      One row for each term of each social model of each static network, in the data's own units.
      Where the chains disagree on a term, it has only `r_hat` and `ess`.
    data_tests:
      - sound:
          name: social_estimates_is_sound
          arguments:
            key: [network, level, model, term]
            nullable: [level]
            rules:
              - r_hat + ess is not null
              - (mean + sd is null) = (r_hat > 1.05 or ess < 100)
              - lower_95 <= upper_95
              - term != 'rho' or abs(mean) < 1
              - term not in ('va', 'vb', 've') or lower_95 > 0
    columns:
      - name: network
        data_type: varchar
        description: '{{ doc("network") }}'
      - name: level
        data_type: double
        description: '{{ doc("network_level") }}'
      - name: model
        data_type: varchar
        description: '{{ doc("social_model") }}'
      - name: term
        data_type: varchar
        description: >-
          `intercept`; a covariate, with `.row` (the sender's), `.col` (the receiver's) or `.dyad`;
          `va`, `vb` and `cab`, the variances and covariance of the sender and receiver effects;
          `ve`, the error variance; or `rho`, the correlation of a pair's two errors.
      - name: mean
        data_type: double
        description: The posterior mean.
      - name: sd
        data_type: double
        description: The posterior standard deviation.
      - name: lower_95
        data_type: double
        description: The 2.5% quantile of the posterior.
      - name: upper_95
        data_type: double
        description: The 97.5% quantile of the posterior.
      - name: r_hat
        data_type: double
        description: Split R-hat, which is near 1 where the chains agree.
      - name: ess
        data_type: double
        description: The effective number of independent draws.
