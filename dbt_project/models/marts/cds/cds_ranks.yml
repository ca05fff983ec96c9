models:
  - name: cds_ranks
    description: One row for each institution and date of `cds_intensities`, ranked.
    columns:
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: value
        data_type: double
        description: Its default intensity, a year.
      - name: rank
        data_type: bigint
        description: 1 for the highest on that date.
