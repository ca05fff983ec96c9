models:
  - name: stress_segments
    description: >-
      One row for each segment of the composite index of stress, and each date after its warm-up.
    data_tests:
      - sound:
          name: stress_segments_is_sound
          arguments:
            key: [segment, date]
            rules:
              - stress between 0 and 1
    columns:
      - name: method
        data_type: varchar
        description: >-
          Either `ciss`, with the segments of `stress.segments`, or `composite`, with those from the
          study's own prices.
      - name: segment
        data_type: varchar
        description: The segment's name.
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: stress
        data_type: double
        description: >-
          The mean rank of its indicators, each among its own values so far, from 0 to 1.
      - name: weight
        data_type: double
        description: Its weight.
      - name: contribution
        data_type: double
        description: Its part of the index `stress`, which is the sum of these.
