models:
  - name: joint_defaults
    description: >-
      One row for each month's end and the last date, and each number of the institutions with CDS.
    data_tests:
      - sound:
          name: joint_defaults_is_sound
          arguments:
            key: [date, at_least]
            rules:
              - probability between 0 and 1
    columns:
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: at_least
        data_type: bigint
        description: A number of defaults.
      - name: probability
        data_type: double
        description: The risk-neutral chance of so many or more within a year.
      - name: std_error
        data_type: double
        description: The simulation's error in that.
      - name: banks
        data_type: bigint
        description: The institutions that it is among.
