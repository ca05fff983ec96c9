models:
  - name: cds_shares
    description: >-
      One row for each bank, country or region, and each span: the mean share of each layer in the
      banks' intensities. Shares are averaged over dates, then a country's banks, then countries.
    data_tests:
      - unique_key:
          name: cds_shares_key
          arguments:
            columns: [scope, name, span_kind, span, date]
            nullable: [date]
      - finite
      - rules:
          name: cds_shares_rules
          arguments:
            hold:
              - abs(idiosyncratic + financial + joint + common - 1) < 1e-9
    columns:
      - name: scope
        description: >-
          `bank`, `country`, `region`, or `all` for every country.
      - name: name
        description: The bank's id, or the country or region.
      - name: span_kind
        description: >-
          `all` for the whole study, `event`, or `trailing`.
      - name: span
        description: >-
          `all`, the event's name, or `10 weeks`.
      - name: date
        description: The last date of a trailing span; null for the others.
      - name: idiosyncratic
        description: The banks' own share, as a fraction.
      - name: financial
        description: The share that they have with their country's banks.
      - name: joint
        description: The share that they have with those and their sovereign.
      - name: common
        description: The share that they have with everyone.
