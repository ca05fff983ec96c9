models:
  - name: cds_intensities
    description: >-
      One row for each entity and period with a CDS spread: its default intensity, and the four
      layers that add up to it. They are null for a name or date that is not decomposed. The split
      is a convention, in which the correlation of spreads stands in for that of default times.
    data_tests:
      - sound:
          name: cds_intensities_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - intensity is not null and intensity > 0
              - idiosyncratic >= 0 and financial >= 0 and joint >= 0 and common >= 0
              - (common is null) = (idiosyncratic + financial + joint is null)
              - abs(idiosyncratic + financial + joint + common - intensity) <= 1e-12 * intensity
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: The period's last date with any CDS quote.
      - name: spread_bp
        data_type: double
        description: The period's last five-year spread, in basis points.
      - name: intensity
        data_type: double
        description: The yearly default intensity λ that it implies, as a fraction.
      - name: idiosyncratic
        data_type: double
        description: The part of λ that is the entity's own.
      - name: financial
        data_type: double
        description: The part that it shares with all the banks of its country; 0 for a sovereign.
      - name: joint
        data_type: double
        description: The part that those banks share with their sovereign.
      - name: common
        data_type: double
        description: The part that everyone shares.
