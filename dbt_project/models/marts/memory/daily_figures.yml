models:
  - name: daily_figures
    description: >-
      One row for each date and each figure of a firm, a group or the system that a build publishes, or an
      alert can watch.
    data_tests:
      - sound:
          name: daily_figures_is_sound
          arguments:
            key: [date, scope, name, figure]
    columns:
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: scope
        data_type: varchar
        description: >-
          `firm`, `country`, `region`, `sector` or `system`.
      - name: name
        data_type: varchar
        description: The firm's id, the group's name, or `system`.
      - name: figure
        data_type: varchar
        description: >-
          A column of `headline` or `group_risk`; for the system, an index of `systemic_indices`, by the
          headline's method if that gives it.
      - name: value
        data_type: double
        description: Its value.
