models:
  - name: balance_sheets
    description: One row for each entity and reporting date.
    data_tests:
      - sound:
          name: balance_sheets_is_sound
          arguments:
            key: [entity_id, date]
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: The date that the figures describe.
      - name: assets
        data_type: double
        description: Total assets, after any conversion of unit or currency.
      - name: equity
        data_type: double
        description: Book equity, in the same units.
      - name: known_on
        data_type: date
        description: >-
          The date from which they count as known: their filing date, or else `reporting_lag` days
          after a period's end.
      - name: separate_accounts
        data_type: double
        description: An insurer's separate accounts, which are among its assets.
      - name: interbank_assets
        data_type: double
        description: What other banks owe it.
      - name: interbank_liabilities
        data_type: double
        description: What it owes other banks.
