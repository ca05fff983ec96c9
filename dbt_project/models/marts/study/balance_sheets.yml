models:
  - name: balance_sheets
    description: One row for each entity and reporting date, as given.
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
        description: The date from which the figures count as known.
      - name: assets
        description: Total assets, in the file's units.
      - name: equity
        description: Book equity, in the same units.
