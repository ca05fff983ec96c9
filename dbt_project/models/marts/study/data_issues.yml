models:
  - name: data_issues
    description: One row for each thing that the build dropped, filled, doubted or left out.
    data_tests:
      - sound:
          name: data_issues_is_sound
          arguments:
            rules:
              - kind is not null
              - detail is not null
              - (kind = 'left_out') = (subject is not null)
    columns:
      - name: file
        data_type: varchar
        description: The file concerned, within the study, if there is one.
      - name: entity_id
        data_type: varchar
        description: The entity concerned, if there is one.
      - name: date
        data_type: date
        description: The first date concerned, if there is one.
      - name: kind
        data_type: varchar
        description: >-
          The kind of issue, such as `exit`, `filled`, `gap`, `padded_holiday` or `left_out`.
      - name: detail
        data_type: varchar
        description: What happened and why, in words.
      - name: subject
        data_type: varchar
        description: For `left_out`, which results lack it, in a few words.
