models:
  - name: entities
    description: >-
      One row for each institution, system or sovereign that the study names, and for a computed
      system.
    data_tests:
      - sound:
          name: entities_is_sound
          arguments:
            key: [entity_id]
            rules:
              - kind in ('institution', 'system', 'sovereign')
              - first_date <= last_date
    columns:
      - name: entity_id
        data_type: varchar
        description: The id, exactly as the study's files spell it.
      - name: name
        data_type: varchar
        description: The name from the entities file, else the id.
      - name: kind
        data_type: varchar
        description: >-
          `institution`, `system` or `sovereign`.
      - name: country
        data_type: varchar
        description: The country, if given.
      - name: region
        data_type: varchar
        description: The region, if given.
      - name: sector
        data_type: varchar
        description: The sector, if given.
      - name: first_date
        data_type: date
        description: The first period with a price or return; without those, the first CDS quote.
      - name: last_date
        data_type: date
        description: >-
          The last such date. Nothing is estimated after it, unless it is the study's last.
