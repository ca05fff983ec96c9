models:
  - name: int_series
    description: One row for each value of every series that gets descriptives.
  - name: int_series_stats
    description: One row for each series, with its moments and tests.
    data_tests:
      - sound:
          name: int_series_stats_is_sound
          arguments:
            key: [series, series_id]
            rules:
              - median between min and max
              - excess_kurtosis >= skewness * skewness - 2.000001
              - adf_p between 0 and 1
  - name: int_unit_roots
    description: One row for each series, with its augmented Dickey-Fuller test.

unit_tests:
  - name: moments_are_the_population_ones
    model: int_series_stats
    given:
      - input: ref('int_series')
        format: sql
        rows: |
          select 'return' as series, 'skewed' as series_id, unnest([0, 0, 0, 0, 5]::double[]) as value
          union all
          select 'return', 'flat', unnest([0.1, 0.1, 0.1]::double[])
      - {input: ref('int_unit_roots'), rows: []}
    expect:
      rows:
        - {series_id: skewed, n: 5, skewness: 1.5, excess_kurtosis: 0.25}
        - {series_id: flat, n: 3, skewness: null, excess_kurtosis: null}
