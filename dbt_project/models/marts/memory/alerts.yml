models:
  - name: alerts
    description: >-
      One row for each time that a figure crossed a threshold of the setting `alerts`, or was beyond it on its
      first date.
    data_tests:
      - sound:
          name: alerts_is_sound
          arguments:
            key: [rule, date, scope, name]
    columns:
      - name: rule
        data_type: varchar
        description: The threshold in words, as `srisk above 50000`.
      - name: date
        data_type: date
        description: The first date beyond it.
      - name: scope
        data_type: varchar
        description: As in `daily_figures`.
      - name: name
        data_type: varchar
        description: As in `daily_figures`.
      - name: figure
        data_type: varchar
        description: As in `daily_figures`.
      - name: value
        data_type: double
        description: The figure on that date.
      - name: threshold
        data_type: double
        description: The threshold.
      - name: is_standing
        data_type: boolean
        description: Whether it has stayed beyond it up to the figure's latest date.
