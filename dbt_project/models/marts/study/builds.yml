models:
  - name: builds
    description: One row for each build of this warehouse.
    data_tests:
      - sound:
          name: builds_is_sound
          arguments:
            key: [built_at]
    columns:
      - name: built_at
        data_type: timestamp
        description: When the build began, in UTC.
      - name: version
        data_type: varchar
        description: The version of Tailhouse.
      - name: format_version
        data_type: bigint
        description: The version of the warehouse's layout.
      - name: settings
        data_type: json
        description: Every setting as it was used, as JSON.
      - name: input_hashes
        data_type: json
        description: The SHA-256 of each input file, as JSON.
      - name: seconds
        data_type: double
        description: How long the models took.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
      - name: tasks_fitted
        data_type: bigint
        description: The tasks that this build fitted. A task is one forest, say, or a run of windows.
      - name: tasks_kept
        data_type: bigint
        description: The tasks whose inputs were unchanged, and whose rows were kept.
      - name: number
        data_type: bigint
        description: Its place among the builds, from 1.
      - name: label
        data_type: varchar
        description: As given to `tailhouse build --label`.
      - name: code_version
        data_type: varchar
        description: A fingerprint of the code, which tells two builds of one `version` apart.
