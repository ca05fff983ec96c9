models:
  - name: methods
    description: >-
      One row for each figure of each method that Tailhouse has, whether or not this study runs it.
      Join it to `entity_scores` or `backtests` on `measure` and `method`.
    columns:
      - name: measure
        description: >-
          The figure, as `entity_scores`, `backtests` or `systemic_indices` names it. Null for a
          method that gives only a network, or tables of its own.
      - name: method
        description: '{{ doc("method") }}'
      - name: title
        description: The method in words.
      - name: family
        description: The value of the setting `measures` that turns it on. Null if it always runs.
      - name: needs
        description: The inputs, of which any one is enough.
      - name: var_method
        description: The method whose VaR it holds the source at, and sets the target against.
      - name: distress
        description: Whether the source is `at` that VaR, or `at_or_below` it.
      - name: samples
        description: The samples that it can give.
      - name: networks
        description: Its networks in `network_edges`.
      - name: riskier
        description: Whether a `lower` or a `higher` figure is riskier.
      - name: backtested_as
        description: The `measure` of `scoreboard` that speaks for it, if any does.
      - name: tested_as
        description: The `measure` of `backtests` that tests the figure itself, if any does.
      - name: outcome
        description: The `outcome` of `ranking_backtests` that it should foretell.
      - name: recommendation
        description: 1 for the recommended method, and so on. Null for the others.
      - name: caveat
        description: Its known bias, if the source is held at a level below `caveat_below`.
      - name: caveat_below
        description: That level.
      - name: fits
        description: What one fit is, for a method whose fits take noticeable time.
      - name: seconds_per_fit
        description: Roughly what one costs on one core, at default settings.
      - name: source
        description: The paper that it follows.
      - name: position
        description: Its place in the order of preference, where no backtest decides.
