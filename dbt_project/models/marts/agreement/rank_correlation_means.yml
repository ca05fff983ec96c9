models:
  - name: rank_correlation_means
    description: >-
      One row for each two rankings, in both orders: how well they agree on average.
    data_tests:
      - sound:
          name: rank_correlation_means_is_sound
          arguments:
            key: [measure, method, other_measure, other_method]
            rules:
              - correlation between -1 and 1
    columns:
      - name: measure
        data_type: varchar
        description: A measure of `entity_scores`, at the headline level if it has levels.
      - name: method
        data_type: varchar
        description: Its method, in the first sample that it has of forecast, rolling and full.
      - name: other_measure
        data_type: varchar
        description: The measure that it is compared with.
      - name: other_method
        data_type: varchar
        description: That measure's method.
      - name: dates
        data_type: bigint
        description: The dates on which `rank_correlations` has a figure for them.
      - name: correlation
        data_type: double
        description: The mean of those figures.
