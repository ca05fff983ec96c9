models:
  - name: backtests
    description: >-
      One row for each test of a series of forecasts. Most say how often the return fell below a
      quantile, and whether that fits the level. Only `forecast` rows are an honest test.
    data_tests:
      - sound:
          name: backtests_is_sound
          arguments:
            key: [measure, source_id, target_id, level, method, sample]
            nullable: [source_id, target_id]
            rules:
              - violations between 0 and n
              - accept_low <= accept_high
              - kupiec_p is not null or measure not in ('var', 'covar', 'multi_covar')
              - kupiec_p between 0 and 1
              - p_value between 0 and 1
              - christoffersen_p between 0 and 1
              - dq_p between 0 and 1
              - recent_violations between 0 and violations
              - tick_loss >= 0
    columns:
      - name: measure
        data_type: varchar
        description: >-
          `var`; or `covar` or `multi_covar`, for their fitted quantiles. For a figure itself:
          `joint_breach`, `versus_` and a rival's name, `es` or `mes`. With `_pooled` after it, a
          row tests all the institutions together.
      - name: source_id
        data_type: varchar
        description: The entity in distress. Null for VaR, ES, and pooled contributions.
      - name: target_id
        data_type: varchar
        description: The entity whose return is tested. Null for pooled exposures and MES.
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: n
        data_type: bigint
        description: >-
          The dates with both a forecast and a return. For `joint_breach`, only those with the source
          in distress. A pooled row counts each date once for each institution.
      - name: violations
        data_type: bigint
        description: >-
          The breaches: dates on which the return was below the quantile. For `mes`, those with the
          system in distress. They are counted as `n` is.
      - name: hit_rate
        data_type: double
        description: Breaches as a share of dates. It should be near the level.
      - name: accept_low
        data_type: bigint
        description: The fewest breaches that a two-sided binomial test accepts at 5%.
      - name: accept_high
        data_type: bigint
        description: The most breaches that it accepts.
      - name: kupiec_lr
        data_type: double
        description: Kupiec's likelihood ratio for the number of breaches.
      - name: kupiec_p
        data_type: double
        description: Its p-value. A small one rejects the method.
      - name: independence_lr
        data_type: double
        description: Christoffersen's likelihood ratio for breaches that follow each other.
      - name: independence_p
        data_type: double
        description: Its p-value.
      - name: christoffersen_p
        data_type: double
        description: The p-value of conditional coverage, which is both tests at once.
      - name: dq
        data_type: double
        description: >-
          Engle and Manganelli's dynamic quantile statistic: how well a constant, the last four
          breaches and the quantile predict a breach. Null on ten dates or fewer.
      - name: dq_df
        data_type: bigint
        description: >-
          Its degrees of freedom: 6, less any redundant terms, as when there is no breach.
      - name: dq_p
        data_type: double
        description: Its p-value.
      - name: recent_violations
        data_type: bigint
        description: The breaches on the last 250 dates, or on all if there are fewer.
      - name: traffic_light
        data_type: varchar
        description: >-
          Basel's zone for that count: `green`, `yellow` from the binomial's 95% point, or `red`
          from its 99.99% point.
      - name: tick_loss
        data_type: double
        description: The mean quantile loss. Lower is better, on the same dates.
      - name: source_level
        data_type: double
        description: '{{ doc("source_level") }}'
      - name: tested
        data_type: varchar
        description: What the row tests, in words.
      - name: expected_violations
        data_type: double
        description: The breaches that correct forecasts would have, counted as `n` is.
      - name: mean_error
        data_type: double
        description: >-
          For `es`, the mean of return ÷ ES, less 1. For `mes`, the mean of (loss − MES) ÷
          volatility. Above 0, the figure is too mild.
      - name: statistic
        data_type: double
        description: >-
          That of the test of a figure itself: for `joint_breach_pooled` of several pairs, the
          breaches over those expected. Null for `var`, `covar` and `multi_covar`.
      - name: p_value
        data_type: double
        description: Its p-value.
      - name: passes
        data_type: boolean
        description: >-
          False if the test rejects at 5%, or for ES and MES if the interval for `hit_rate` is wholly
          outside half to twice the level. Else true if each interval is within half to twice its
          aim; a `versus_` row takes that from `joint_breach`. Else null, for too early to tell, as
          it always is with fewer than five expected breaches.
      - name: hit_rate_low
        data_type: double
        description: >-
          The lower end of a 90% interval for `hit_rate`, which allows for breaches that share dates
          or come in runs. Only `joint_breach`, `es` and `mes` rows have one.
      - name: hit_rate_high
        data_type: double
        description: Its upper end.
      - name: loss_ratio_low
        data_type: double
        description: >-
          For `es` and `mes`, the lower end of a 90% interval for the mean loss over its forecast,
          whose aim is 1.
      - name: loss_ratio_high
        data_type: double
        description: Its upper end.

unit_tests:
  - name: breach_counts_are_tested
    description: One breach in four dates is just what a level of 0.25 expects.
    model: backtests
    given:
      - input: ref('int_backtest_counts')
        format: csv
        rows: |
          scope,level,n,violations,n01,n10,n11,recent_n,recent_violations
          own,0.25,4,1,1,0,0,4,1
          common,0.25,3,1,1,0,0,3,1
      - {input: ref('int_figure_tests'), rows: []}
      - {input: ref('stg_settings'), rows: []}
    expect:
      rows:
        - n: 4
          violations: 1
          hit_rate: 0.25
          accept_low: 0
          accept_high: 3
          kupiec_p: 1
          independence_lr: 0
          traffic_light: green
