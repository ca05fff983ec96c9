models:
  - name: headline_history
    description: >-
      One row for each institution at each month's end and on the last date: the `headline` as it stood then, by the
      same method. Whole-sample fits have seen later dates, so they give only the last one.
    data_tests:
      - sound:
          name: headline_history_is_sound
          arguments:
            key: [date, entity_id]
    columns:
      - name: date
        data_type: date
        description: The month's last date with a figure.
      - name: rank
        data_type: bigint
        description: As in `headline`.
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: contribution
        data_type: double
        description: As in `headline`.
      - name: change
        data_type: double
        description: As in `headline`.
      - name: places_up
        data_type: bigint
        description: As in `headline`.
      - name: exposure
        data_type: double
        description: As in `headline`.
      - name: dollar_contribution
        data_type: double
        description: As in `headline`.
      - name: srisk
        data_type: double
        description: Its SRISK on that date.
      - name: loss_share
        data_type: double
        description: As in `headline`.
      - name: loss_share_change
        data_type: double
        description: As in `headline`.
      - name: capital_left
        data_type: double
        description: As in `headline`.
      - name: capital_left_change
        data_type: double
        description: As in `headline`.
      - name: fragility_rank
        data_type: bigint
        description: As in `headline`.
      - name: is_high_on_both
        data_type: boolean
        description: As in `headline`.
      - name: ranked_by
        data_type: varchar
        description: As in `headline`.
      - name: fragility_by
        data_type: varchar
        description: As in `headline`.
