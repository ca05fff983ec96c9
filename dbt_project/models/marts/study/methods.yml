models:
  - name: methods
    description: >-
      One row for each figure of each method that Tailhouse has, whether or not this study runs it.
      Join it to `entity_scores` or `backtests` on `measure` and `method`.
    columns:
      - name: measure
        data_type: varchar
        description: >-
          The figure, as `entity_scores`, `backtests` or `systemic_indices` names it. Null for a
          method that gives only a network, or tables of its own.
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: title
        data_type: varchar
        description: The method in words.
      - name: family
        data_type: varchar
        description: The value of the setting `measures` that turns it on. Null if it always runs.
      - name: needs
        data_type: varchar
        description: The inputs, of which any one is enough.
      - name: var_method
        data_type: varchar
        description: The method whose VaR it holds the source at, and sets the target against.
      - name: distress
        data_type: varchar
        description: Whether the source is `at` that VaR, or `at_or_below` it.
      - name: samples
        data_type: varchar
        description: The samples that it can give.
      - name: networks
        data_type: varchar
        description: Its networks in `network_edges`.
      - name: riskier
        data_type: varchar
        description: Whether a `lower` or a `higher` figure is riskier.
      - name: backtested_as
        data_type: varchar
        description: The `measure` of `scoreboard` that speaks for it, if any does.
      - name: tested_as
        data_type: varchar
        description: The `measure` of `backtests` that tests the figure itself, if any does.
      - name: outcome
        data_type: varchar
        description: The `outcome` of `ranking_backtests` that it should foretell.
      - name: recommendation
        data_type: bigint
        description: 1 for the recommended method, and so on. Null for the others.
      - name: caveat
        data_type: varchar
        description: As in `covar`.
      - name: caveat_below
        data_type: double
        description: Always null, likewise.
      - name: fits
        data_type: varchar
        description: What one fit is, for a method whose fits take noticeable time.
      - name: seconds_per_fit
        data_type: double
        description: Roughly what one costs on one core, at default settings.
      - name: source
        data_type: varchar
        description: The paper that it follows.
      - name: position
        data_type: bigint
        description: Its place in the order of preference, where no backtest decides.
