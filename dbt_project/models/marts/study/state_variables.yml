models:
  - name: state_variables
    description: One row for each chosen state variable and period on which it is known.
    data_tests:
      - unique_key:
          name: state_variables_key
          arguments:
            columns: [variable, date]
      - finite
    columns:
      - name: variable
        data_type: varchar
        description: '{{ doc("variable") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: value
        data_type: double
        description: The last quote up to this date, transformed, and not yet lagged.
