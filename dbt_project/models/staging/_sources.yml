sources:
  - name: study
    description: >-
      The inputs: each a file, a folder, a table or a query, in whatever layout. The readers find
      and check their rows, so to SQL a source is one row with its name.
    loader: tailhouse.study
    config:
      meta:
        external_location: "(select '{name}' as input)"
    tables:
      - name: prices
        description: Prices of the institutions, and of the system index.
      - name: returns
        description: Returns, in place of prices.
      - name: state_variables
        description: Market conditions, such as a volatility index.
      - name: market_caps
        description: Market capitalisations.
      - name: cds
        description: Five-year CDS spreads.
      - name: fx_rates
        description: Exchange rates, which convert market caps and balance sheets as they are read.
      - name: balance_sheets
        description: Total assets and book equity.
      - name: entities
        description: Names, kinds, countries and covariates.
      - name: events
        description: Periods to average over.
      - name: edges
        description: The study's own networks.
      - name: scenarios
        description: The losses from which contagion starts.
