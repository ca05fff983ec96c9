models:
  - name: published_figures
    description: >-
      One row for each build and each figure of its headline, groups and indices, as it published them. No
      later build changes it.
    data_tests:
      - sound:
          name: published_figures_is_sound
          arguments:
            key: [build, scope, name, figure]
    columns:
      - name: build
        data_type: bigint
        description: The build's `number`.
      - name: date
        data_type: date
        description: The date that the figure was of.
      - name: scope
        data_type: varchar
        description: As in `daily_figures`.
      - name: name
        data_type: varchar
        description: As in `daily_figures`.
      - name: figure
        data_type: varchar
        description: As in `daily_figures`; `rank` or `fragility_rank`; or the `rule` of a standing alert.
      - name: value
        data_type: double
        description: Its value.
