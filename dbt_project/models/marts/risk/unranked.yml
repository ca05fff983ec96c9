models:
  - name: unranked
    description: >-
      One row for each institution whose returns end before the study's: it has left the market, or
      its file is behind.
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: last_date
        data_type: date
        description: Its last return. No ranking by returns holds it after that.
