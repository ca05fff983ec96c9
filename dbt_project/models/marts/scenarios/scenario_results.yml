models:
  - name: scenario_results
    description: >-
      One row for each firm and group, in each of the setting `scenarios` and each of `events`, on the last
      date. It is what `tailhouse scenario` gives.
    data_tests:
      - sound:
          name: scenario_results_is_sound
          arguments:
            key: [scenario_kind, scenario, kind, entity_id]
            rules:
              - expected_return > -1
              - lower <= upper
    columns:
      - name: scenario_kind
        data_type: varchar
        description: >-
          `named`, or `event`: each firm repeats its own return over that event, and one that was not listed
          throughout follows the system's.
      - name: scenario
        data_type: varchar
        description: Its name.
      - name: date
        data_type: date
        description: As in `headline`.
      - name: kind
        data_type: varchar
        description: >-
          `firm`, `country`, `region`, `sector`, or `all` for all the firms.
      - name: entity_id
        data_type: varchar
        description: A firm's id, a group as `country:Italy`, or `all`.
      - name: expected_return
        data_type: double
        description: >-
          The simple return that goes with the shock. A group's is weighted by cap, or else equally.
      - name: lower
        data_type: double
        description: The lower end of a firm's 90% band.
      - name: upper
        data_type: double
        description: The upper end.
      - name: loss
        data_type: double
        description: The market cap that it loses. A gain is negative.
      - name: capital_left
        data_type: double
        description: Its capital ratio at market value afterwards.
      - name: srisk
        data_type: double
        description: The capital that it then lacks. A group has the sum of its firms' positive ones.
