models:
  - name: cds_pairs
    description: >-
      One row for each pair and date behind the split: two sovereigns, or two names of a decomposed
      country. A pair with a frozen spread has none.
    data_tests:
      - sound:
          name: cds_pairs_is_sound
          arguments:
            key: [entity_id, other_id, date]
            rules:
              - correlation between -1 and 1
              - shared_intensity >= 0
    columns:
      - name: entity_id
        data_type: varchar
        description: The pair's first entity, in the order of their ids.
      - name: other_id
        data_type: varchar
        description: The second.
      - name: date
        data_type: date
        description: The date that the window ends on.
      - name: layer
        data_type: varchar
        description: >-
          The layer that the pair bounds: `common`, `joint` or `financial`.
      - name: country
        data_type: varchar
        description: The pair's country; null for two sovereigns.
      - name: correlation
        data_type: double
        description: Spearman's ρ over the window.
      - name: shared_intensity
        data_type: double
        description: >-
          The intensity of the shocks that hit both: 2ρ(λa + λb)/(3 + ρ), with ρ floored at 0.
