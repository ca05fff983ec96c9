models:
  - name: nnqr_model_selection
    description: >-
      One row for each specification: how well it predicts an institution's quantile from the
      others' returns. Each is trained on `window` periods (at most 250) from each year's start, and
      validated on a fifth as many after them. Figures pool all institutions and years.
    data_tests:
      - sound:
          name: nnqr_model_selection_is_sound
          arguments:
            key: [spec]
            rules:
              - atae is not null and atae >= 0 and training_atae >= 0
              - r1 <= 1 and training_r1 <= 1
              - hit_rate between 0 and 1 and training_hit_rate between 0 and 1
              - (family = 'linear') = (layers is null)
    columns:
      - name: spec
        data_type: varchar
        description: >-
          `default`, the study's own settings; `linear`, quantile regression; `paper_01` to
          `paper_10`; or a variation of the default, such as `epochs_100`.
      - name: family
        data_type: varchar
        description: >-
          `default`, `linear`, `paper`, or what is varied: `units`, `epochs`, `dropout` or `penalty`.
      - name: level
        data_type: double
        description: The headline level.
      - name: activation
        data_type: varchar
        description: '`relu` or `tanh`. This and the next six columns are null for `linear`.'
      - name: layers
        data_type: varchar
        description: The units of each hidden layer, as text, such as `5, 2`.
      - name: units
        data_type: bigint
        description: The hidden units of all layers together.
      - name: epochs
        data_type: bigint
        description: The passes over the training window.
      - name: dropout
        data_type: double
        description: The chance that training hides an input.
      - name: penalty
        data_type: double
        description: The weight λ of the elastic net, λ·((1 − α)·‖θ‖₁ + α·‖θ‖²).
      - name: l2_share
        data_type: double
        description: The elastic net's α.
      - name: n
        data_type: bigint
        description: The returns validated on.
      - name: atae
        data_type: double
        description: The mean tick loss on them (average tilted absolute error).
      - name: r1
        data_type: double
        description: >-
          1 − that loss ÷ the loss of the training window's unconditional quantile. Null if that is 0.
      - name: hit_rate
        data_type: double
        description: The share of them below their predicted quantile.
      - name: training_n
        data_type: bigint
        description: The returns trained on.
      - name: training_atae
        data_type: double
        description: '`atae`, in sample.'
      - name: training_r1
        data_type: double
        description: '`r1`, in sample.'
      - name: training_hit_rate
        data_type: double
        description: '`hit_rate`, in sample.'
