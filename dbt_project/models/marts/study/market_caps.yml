models:
  - name: market_caps
    description: One row for each entity and period with a market cap, up to its last quote.
    data_tests:
      - sound:
          name: market_caps_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - market_cap > 0
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: market_cap
        data_type: double
        description: The last positive market cap up to this date, in the file's units.
