models:
  - name: int_scenario_errors
    description: >-
      One row for each firm and each large fall of the system or a group, with what a scenario of that
      fall would have said.
  - name: int_scenario_results
    description: The mart `scenario_results`, and a `note` for each scenario that cannot be run.
