models:
  - name: revisions
    description: >-
      One row for each input value that a build changed or removed, as the files gave it, before any
      correction or repair.
    data_tests:
      - sound:
          name: revisions_is_sound
          arguments:
            key: [build, input, entity_id, item, date, field]
            nullable: [item, date]
    columns:
      - name: build
        data_type: bigint
        description: The `number` of the build that first had the change.
      - name: input
        data_type: varchar
        description: The input, such as `prices`.
      - name: entity_id
        data_type: varchar
        description: The series or the firm; an edge's source, or an event's name.
      - name: date
        data_type: date
        description: The date that the value is of. Null if the input has none.
      - name: old_value
        data_type: double
        description: The number before.
      - name: new_value
        data_type: double
        description: The number after. Null if it was removed.
      - name: field
        data_type: varchar
        description: >-
          `value`, or the column of a record, such as `assets`.
      - name: item
        data_type: varchar
        description: >-
          The rest of a record's key, as a JSON list: an edge's network and target, or a scenario.
      - name: old_text
        data_type: varchar
        description: The text before, if the value is no number.
      - name: new_text
        data_type: varchar
        description: The text after.
