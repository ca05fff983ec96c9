models:
  - name: int_credit_terms
    description: One row for each entity and date, with its debt as then known, and any CDS quote of the last two weeks.
  - name: int_calendar
    description: >-
      One row for each period, numbered from 0. `next` is the period still to come, and `base` the
      one before the first given return.
  - name: int_entities
    description: One row for each entity, with the first and last period of its life.
  - name: int_group_members
    description: >-
      One row for each institution and each kind of group that the study names, with its own group.
  - name: int_followed_caps
    description: >-
      One row for each given cap, and for each later quote that has none. There the cap follows the
      price for a year, and is then null.
  - name: int_full_fit
    description: One row, with the last date that `full` and static fits see.
    columns:
      - {name: only_row, data_type: boolean}
      - {name: fitted_to, data_type: date}
      - {name: is_held, data_type: boolean}
  - name: int_known_sheets
    description: One row for each balance sheet, dated when it became known, and a row of nulls where it grows too old.
  - name: int_listed_periods
    description: One row for each entity and period for which something may be estimated.
  - name: int_market_caps
    description: One row for each entity and period with a cap, and the previous period's.
  - name: int_panel
    description: >-
      One row for each series and period, known or not: the grid that the fits read.
  - name: int_prices
    description: One row for each entity and period with a price, short gaps filled.
  - name: int_quote_dates
    description: >-
      One row for each date with a valid quote, numbered unless it is a padded holiday, with the
      last quoted date of its period.
  - name: int_quote_notes
    description: One note for each drop, exit, fill and gap in the quotes.
  - name: int_quoted_returns
    description: One row for each entity and period with a return, from prices or compounded.
  - name: int_quotes
    description: >-
      One row for each valid quote on a kept date, with the length of the gap that follows it.
  - name: int_raw_quotes
    description: One row for each price or given return between `start_date` and `end_date`.
  - name: int_returns
    description: One row for each entity and period with a return, the computed system included.
  - name: int_size_ranks
    description: One row for each year and institution, ranked by cap as the year began.
  - name: int_spans
    description: One row for each quarter and event, and for the whole study.
  - name: int_state_quotes
    description: One row for each quote of a state variable, with the last date that it stands for.
  - name: int_states
    description: >-
      One row for each chosen state variable and period: transformed, and lagged.
  - name: int_stretches
    description: >-
      One row for each date, with the first date of its stretch: a run within which no span starts
      or ends.
  - name: int_unfinished_periods
    description: One row for the quotes, and one for the spreads, if their last week or month is not over.

unit_tests:
  - name: three_repeated_prices_make_a_padded_holiday
    model: int_quote_dates
    given:
      - input: ref('int_raw_quotes')
        format: sql
        rows: |
          select entity_id, date::date as date, value, true as is_price, true as is_valid
          from (values
            ('A', '2024-01-04', 1), ('B', '2024-01-04', 2), ('C', '2024-01-04', 3),
            ('A', '2024-01-05', 1), ('B', '2024-01-05', 2), ('C', '2024-01-05', 3),
            ('A', '2024-01-08', 1), ('B', '2024-01-08', 2),
            ('A', '2024-01-09', 1), ('B', '2024-01-09', 2), ('C', '2024-01-09', 4)
          ) as quotes (entity_id, date, value)
      - input: ref('stg_settings')
        format: sql
        rows: select 'weekly' as frequency, 5 as week_end_day
    expect:
      rows:
        - {date: 2024-01-04, is_padded: false, day: 1, period_date: 2024-01-04}
        - {date: 2024-01-05, is_padded: true, day: null, period_date: 2024-01-04}
        - {date: 2024-01-08, is_padded: false, day: 2, period_date: 2024-01-09}
        - {date: 2024-01-09, is_padded: false, day: 3, period_date: 2024-01-09}

  - name: a_return_needs_the_previous_periods_price
    model: int_quoted_returns
    given:
      - input: ref('int_prices')
        format: csv
        rows: |
          entity_id,period,price
          A,0,8
          A,1,10
          A,3,20
          A,4,10
      - {input: ref('int_quotes'), rows: []}
      - {input: ref('int_quote_dates'), rows: []}
      - {input: ref('int_calendar'), rows: []}
      - {input: ref('stg_settings'), format: sql, rows: select 'simple' as return_type}
    expect:
      rows:
        - {period: 1, period_return: 0.25}
        - {period: 4, period_return: -0.5}

  - name: a_split_costs_its_period_a_return
    model: int_quoted_returns
    given:
      - input: ref('int_prices')
        format: csv
        rows: |
          entity_id,period,date,price
          A,0,2024-01-05,8
          A,1,2024-01-12,4
          A,2,2024-01-19,5
      - input: ref('int_quotes')
        rows: [{entity_id: A, date: 2024-01-10, period_date: 2024-01-12, is_price: true, is_split: true}]
      - {input: ref('int_quote_dates'), rows: []}
      - {input: ref('int_calendar'), rows: []}
      - {input: ref('stg_settings'), format: sql, rows: select 'simple' as return_type}
    expect:
      rows: [{period: 2, period_return: 0.25}]

  - name: a_cap_follows_the_price_for_a_year_and_not_through_a_split
    model: int_followed_caps
    given:
      - {input: ref('stg_market_caps'), rows: [{series_id: A, date: 2020-01-02, value: 100}]}
      - input: ref('int_quotes')
        format: csv
        rows: |
          entity_id,date,value,is_price,is_split
          A,2020-01-02,8,true,false
          A,2020-06-01,4,true,true
          A,2021-01-02,4,true,false
          A,2021-01-04,4,true,false
      - {input: ref('stg_settings'), format: sql, rows: select 'log' as return_type}
    expect:
      rows:
        - {date: 2020-01-02, value: 100}
        - {date: 2020-06-01, value: 100}
        - {date: 2021-01-02, value: 100}
        - {date: 2021-01-04, value: null}

  - name: a_balance_sheet_lasts_18_months
    model: int_known_sheets
    given:
      - input: ref('stg_balance_sheets')
        format: csv
        rows: |
          entity_id,date,known_on,assets,equity
          A,2018-12-31,2019-02-14,10,1
          A,2019-12-31,2020-02-14,20,1
          A,2020-12-31,2021-02-14,30,
          A,2021-12-31,2022-02-14,40,1
    expect:
      rows:
        - {date: 2019-02-14, debt: 9}
        - {date: 2020-02-14, debt: 19}
        - {date: 2021-07-01, debt: null}
        - {date: 2022-02-14, debt: 39}
        - {date: 2023-07-01, debt: null}

  - name: a_state_variable_lasts_three_of_its_periods_or_ten_days
    model: int_state_quotes
    given:
      - input: ref('stg_state_variables')
        format: csv
        rows: |
          series_id,date
          DAILY,2024-01-01
          DAILY,2024-01-02
          WEEKLY,2024-01-01
          WEEKLY,2024-01-08
    expect:
      rows:
        - {series_id: DAILY, usable_until: 2024-01-11}
        - {series_id: DAILY, usable_until: 2024-01-12}
        - {series_id: WEEKLY, usable_until: 2024-01-22}
        - {series_id: WEEKLY, usable_until: 2024-01-29}

  - name: a_month_is_over_on_its_last_weekday_or_after_a_whole_step
    model: int_unfinished_periods
    given:
      - input: ref('stg_prices')
        format: sql
        rows: |
          select range::date as date, 1 as value
          from range(date '2023-08-01', date '2023-09-30', interval 1 day) where isodow(range) <= 5
      - {input: ref('stg_returns'), rows: []}
      - input: ref('stg_cds')
        format: sql
        rows: |
          select unnest(['2023-07-31', '2023-08-31', '2023-09-29', '2023-10-31', '2023-11-01'])::date as date, 1 as value
      - input: ref('stg_settings')
        format: sql
        rows: |
          select 'monthly' as frequency, 'monthly' as "cds.frequency", 5 as week_end_day,
            null::date as start_date, null::date as end_date
    expect:
      rows: [{input: cds, unfinished_from: 2023-11-01}]

  - name: the_computed_system_holds_last_periods_caps
    model: int_returns
    given:
      - input: ref('int_quoted_returns')
        rows:
          - {entity_id: A, period: 1, period_return: 0.5}
          - {entity_id: B, period: 1, period_return: -0.5}
      - input: ref('int_entities')
        rows:
          - {entity_id: A, kind: institution}
          - {entity_id: B, kind: institution}
      - input: ref('int_market_caps')
        rows:
          - {entity_id: A, period: 1, previous_cap: 30, market_cap: 45}
          - {entity_id: B, period: 1, previous_cap: 10, market_cap: 5}
      - input: ref('stg_settings')
        format: sql
        rows: select 'simple' as return_type, 'SYSTEM' as system_id, true as computes_system
    expect:
      rows:
        - {entity_id: A, period_return: 0.5}
        - {entity_id: B, period_return: -0.5}
        - {entity_id: SYSTEM, period_return: 0.25}
