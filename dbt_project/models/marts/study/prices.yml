models:
  - name: prices
    description: One row for each entity and period with a price, short gaps filled.
    data_tests:
      - sound:
          name: prices_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - price > 0
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: price
        data_type: double
        description: The period's last price.
