models:
  - name: contagion_scenarios
    description: >-
      One row for each network of exposures, method, date and scenario, with how it ends.
    data_tests:
      - sound:
          name: contagion_scenarios_is_sound
          arguments:
            key: [network, method, date, scenario_kind, scenario]
            nullable: [date]
            rules:
              - loss >= 0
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
      - name: shock
        data_type: double
        description: The equity that the scenario itself takes, in the files' units.
      - name: loss
        data_type: double
        description: What lenders then lose on their loans to banks.
      - name: impact
        data_type: double
        description: The weighted stress that those losses add.
      - name: others_failed
        data_type: bigint
        description: The banks that fail, besides those that the scenario fails.
      - name: impact_low
        data_type: double
        description: >-
          The least impact over the networks that minimum density drew. Null for any other network.
      - name: impact_high
        data_type: double
        description: >-
          The greatest. The other figures are of the first draw, whose edges are stored.
