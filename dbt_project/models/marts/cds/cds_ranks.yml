models:
  - name: cds_ranks
    description: One row for each institution and date of `cds_intensities`, ranked.
    columns:
      - name: date
        description: '{{ doc("date") }}'
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: value
        description: Its default intensity, a year.
      - name: rank
        description: 1 for the highest on that date.
