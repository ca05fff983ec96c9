models:
  - name: builds
    description: One row for each build of this warehouse.
    data_tests:
      - unique_key:
          name: builds_key
          arguments:
            columns: [built_at]
      - finite
    columns:
      - name: built_at
        description: When the build began, in UTC.
      - name: version
        description: The version of Tailhouse.
      - name: format_version
        description: The version of the warehouse's layout.
      - name: settings
        description: Every setting as it was used, as JSON.
      - name: input_hashes
        description: The SHA-256 of each input file, as JSON.
      - name: seconds
        description: How long the models took.
      - name: fitted_to
        description: '{{ doc("fitted_to") }}'
      - name: tasks_fitted
        description: The tasks that this build fitted. A task is one forest, say, or a run of windows.
      - name: tasks_kept
        description: The tasks whose inputs were unchanged, and whose rows were kept.
