models:
  - name: cds_shares
    description: >-
      One row for each bank, country or region, and each span: the mean share of each layer in the
      banks' intensities. Shares are averaged over dates, then a country's banks, then countries.
    data_tests:
      - sound:
          name: cds_shares_is_sound
          arguments:
            key: [scope, name, span_kind, span, date]
            nullable: [date]
            rules:
              - abs(idiosyncratic + financial + joint + common - 1) < 1e-9
    columns:
      - name: scope
        data_type: varchar
        description: >-
          `bank`, `country`, `region`, or `all` for every country.
      - name: name
        data_type: varchar
        description: The bank's id, or the country or region.
      - name: span_kind
        data_type: varchar
        description: >-
          `all` for the whole study, `event`, or `trailing`.
      - name: span
        data_type: varchar
        description: >-
          `all`, the event's name, or `10 weeks`.
      - name: date
        data_type: date
        description: The last date of a trailing span; null for the others.
      - name: idiosyncratic
        data_type: double
        description: The banks' own share, as a fraction.
      - name: financial
        data_type: double
        description: The share that they have with their country's banks.
      - name: joint
        data_type: double
        description: The share that they have with those and their sovereign.
      - name: common
        data_type: double
        description: The share that they have with everyone.
