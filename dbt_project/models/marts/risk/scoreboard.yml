models:
  - name: scoreboard
    description: >-
      One row for each measure, level and method: its forecasts, scored on the dates and series that
      every method on that board has. A method that withholds some of its VaRs is scored on its own
      dates instead, and has no losses or rank.
    data_tests:
      - sound:
          name: scoreboard_is_sound
          arguments:
            key: [measure, level, method]
            rules:
              - series > 0 and n >= series
              - hit_rate between 0 and 1
              - hit_rate between hit_rate_low and hit_rate_high
              - not passes or (hit_rate_low >= level / 2 and hit_rate_high <= level * 2)
              - tick_loss >= 0
              - fz0_n <= n
              - dm_p between 0 and 1
              - not is_best or dm is null
    columns:
      - name: measure
        data_type: varchar
        description: >-
          `var`; or `covar` or `multi_covar`, for their fitted quantiles.
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: series
        data_type: bigint
        description: >-
          The entities, or pairs, that every method forecasts on 20 or more common dates.
      - name: n
        data_type: bigint
        description: The forecasts scored, over all series. It is the same for every method.
      - name: hit_rate
        data_type: double
        description: Breaches as a share of those forecasts. It should be near the level.
      - name: kupiec_share
        data_type: double
        description: The share of series that pass Kupiec's test at 5%.
      - name: christoffersen_share
        data_type: double
        description: The share that pass the test of conditional coverage at 5%.
      - name: dq_share
        data_type: double
        description: The share that pass the dynamic quantile test at 5%.
      - name: green_share
        data_type: double
        description: The share whose Basel traffic light is green.
      - name: rejected_share
        data_type: double
        description: The share that Kupiec's test or conditional coverage rejects at 1%.
      - name: passes
        data_type: boolean
        description: >-
          False if `hit_rate_p` is under 1%, or if `rejected_share` is a fifth or more and the mean
          series expects 2.5 breaches. Else true if the interval for `hit_rate` is within half to
          twice the level. Else null: too early to tell.
      - name: tick_loss
        data_type: double
        description: The mean quantile loss. Lower is better.
      - name: fz0_loss
        data_type: double
        description: >-
          The mean FZ0 loss of VaR with ES. Lower is better. Null for CoVaR, and for a method that
          lacks a negative ES on more than a tenth of the forecasts.
      - name: fz0_n
        data_type: bigint
        description: >-
          The forecasts behind it: those on which every method with an FZ0 loss has a negative ES.
      - name: rank
        data_type: bigint
        description: The place by tick loss, where 1 is the lowest. Ties go by the method's name.
      - name: is_best
        data_type: boolean
        description: True for rank 1, whether or not it passes.
      - name: dm
        data_type: double
        description: >-
          The Diebold-Mariano statistic of each date's mean tick loss less the best method's, with
          Newey-West errors. Null for the best, and where the difference never varies.
      - name: dm_p
        data_type: double
        description: >-
          Its two-sided p-value. A large one means that the method may be as good as the best.
      - name: hit_rate_low
        data_type: double
        description: >-
          The lower end of a 90% interval for `hit_rate`, which allows for breaches that share dates
          or come in runs.
      - name: hit_rate_high
        data_type: double
        description: Its upper end.
      - name: hit_rate_p
        data_type: double
        description: The two-sided p-value of that rate being the level, with the same allowance.
