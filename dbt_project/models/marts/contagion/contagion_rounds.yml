models:
  - name: contagion_rounds
    description: >-
      One row for each bank that loses in a round of a scenario. Single failures are kept for each
      network's last date: all of up to 200 banks, or else those with the greatest impact.
    data_tests:
      - sound:
          name: contagion_rounds_is_sound
          arguments:
            key: [network, method, date, scenario_kind, scenario, round, entity_id]
            nullable: [date]
            rules:
              - loss >= 0
              - stress between 0 and 1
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
      - name: date
        data_type: date
        description: The date of the exposures. Null if they have none.
      - name: scenario_kind
        data_type: varchar
        description: >-
          Either `bank`, for one bank's failure, or `study`, for one of the input `scenarios`.
      - name: scenario
        data_type: varchar
        description: The bank's id, or the scenario's name.
      - name: round
        data_type: bigint
        description: The round, from 0 for the scenario itself. Round 20 holds all later ones too.
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: loss
        data_type: double
        description: What it loses in this round, in the files' units.
      - name: stress
        data_type: double
        description: The share of its equity that it has lost so far, at most 1.
      - name: fails
        data_type: boolean
        description: Whether it fails in this round. A bank without equity fails in round 0.
