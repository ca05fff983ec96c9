models:
  - name: balance_sheets
    description: One row for each entity and reporting date.
    data_tests:
      - unique_key:
          name: balance_sheets_key
          arguments:
            columns: [entity_id, date]
      - finite
    columns:
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: date
        description: The date that the figures describe.
      - name: assets
        description: Total assets, after any conversion of unit or currency.
      - name: equity
        description: Book equity, in the same units.
      - name: known_on
        description: >-
          The date from which they count as known: their filing date, or else `reporting_lag` days
          after a period's end.
