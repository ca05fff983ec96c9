models:
  - name: state_variables
    description: One row for each chosen state variable and period on which it is known.
    data_tests:
      - sound:
          name: state_variables_is_sound
          arguments:
            key: [variable, date]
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
