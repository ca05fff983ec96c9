models:
  - name: contagion
    description: >-
      One row for each network of exposures, method, bank and date: what its failure does to the
      others, and theirs to it. A bank's stress is the share of its equity that it has lost, at most
      1.
    data_tests:
      - sound:
          name: contagion_is_sound
          arguments:
            key: [network, method, entity_id, date]
            nullable: [date]
            rules:
              - impact between 0 and 1 + 1e-9
              - vulnerability between 0 and 1
              - impact between impact_low and impact_high
    columns:
      - name: network
        data_type: varchar
        description: >-
          The study's own network of exposures, or an estimate from the banks' totals:
          `interbank_max_entropy` or `interbank_min_density`.
      - name: method
        data_type: varchar
        description: >-
          How losses pass on: `debtrank`, `linear_debtrank`, `cascade` or `clearing`.
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: impact
        data_type: double
        description: >-
          The stress that its failure adds to the others, weighted by their shares of all banks'
          total assets, or of equity without them.
      - name: vulnerability
        data_type: double
        description: Its mean stress over the others' failures.
      - name: others_failed
        data_type: bigint
        description: The banks that fail because it does.
      - name: date
        data_type: date
        description: The date of the exposures. Null if they have none.
      - name: impact_low
        data_type: double
        description: >-
          The least impact over the networks that minimum density drew. Null for any other network.
      - name: impact_high
        data_type: double
        description: >-
          The greatest. The other figures are of the first draw, whose edges are stored.
