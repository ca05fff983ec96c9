models:
  - name: rank_correlations
    description: >-
      One row for each two rankings that share three or more institutions, in both orders, at each
      month's end and the latest date.
    data_tests:
      - sound:
          name: rank_correlations_is_sound
          arguments:
            key: [date, measure, method, other_measure, other_method]
            rules:
              - correlation between -1 and 1
    columns:
      - name: date
        data_type: date
        description: >-
          A month's last quoted date, or the date of the latest forecasts, which the other measures
          join as they stood on the last quoted date.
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
      - name: n
        data_type: bigint
        description: The institutions that both rank.
      - name: correlation
        data_type: double
        description: >-
          Spearman's correlation over those, positive where the two agree on who is riskier. Null if
          either ties them all.
