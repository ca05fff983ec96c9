sources:
  - name: study
    description: >-
      The study's inputs, as the readers have found, checked and cleaned them. Each run of models
      loads them first. An absent input is an empty table.
    loader: tailhouse.dbt.sources
    schema: main_raw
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
      - name: findings
        description: What the readers noticed or repaired.
      - name: settings
        description: One row, with a column for each setting.
      - name: methods
        description: The registry of methods.
      - name: request
        description: One row, with the build's number and label, and when the sources were loaded.
      - name: watermark
        description: One row, with the last date up to which the inputs are unchanged.
      - name: input_history
        description: >-
          Every input value as the files gave it, with the first build that had it, and the one that
          ended it. It outlives builds.
