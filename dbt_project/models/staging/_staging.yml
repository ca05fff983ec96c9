models:
  - name: stg_request
    description: "One row: when this run began. Its comment is the hash of the last finished build."
  - name: stg_settings
    description: >-
      One row: the validated settings, which SQL and Python models both read.
  - name: stg_methods
    description: One row for each figure of each method in the registry.
  - name: stg_prices
    description: One row for each series and date with a price, zeros included.
  - name: stg_returns
    description: One row for each series and date with a given return.
  - name: stg_state_variables
    description: One row for each state variable and date, as quoted.
  - name: stg_market_caps
    description: One row for each entity and date with a market cap.
  - name: stg_cds
    description: One row for each entity and date with a five-year spread, in basis points.
  - name: stg_balance_sheets
    description: One row for each entity and reporting date.
  - name: stg_input_history
    description: One row for each value that an input has had.
  - name: stg_entities
    description: One row for each entity that the entities file lists.
  - name: stg_events
    description: One row for each event.
  - name: stg_edges
    description: One row for each edge of the user's networks.
  - name: stg_scenarios
    description: One row for each bank that a scenario names.
  - name: stg_findings
    description: One row for each thing that the readers noticed and did not change.
