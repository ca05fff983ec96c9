{#- The last day of the day, week or month that holds a date. -#}
{% macro period_end(date, frequency) -%}
    case {{ frequency }}
        when 'daily' then {{ date }}
        when 'weekly' then {{ date }} + ((7 + {{ setting('week_end_day') }} - isodow({{ date }})) % 7)::int
        when 'monthly' then last_day({{ date }})
    end
{%- endmacro %}


{% macro quarter_of(date) -%}
    date_trunc('quarter', {{ date }})::date
{%- endmacro %}


{#- One row for a quote's own day, and one for each day of the gap after it, if that is short. -#}
{% macro days_carried() -%}
    unnest(generate_series(day, day + if(gap_after <= {{ setting('max_gap') }}, gap_after, 0)))
{%- endmacro %}


{#- The last date that `full` and static fits have seen. -#}
{% macro fitted_to() -%}
    (select full_fit.fitted_to from {{ ref('int_full_fit') }} as full_fit)
{%- endmacro %}


{#- The means of some dated values over each span, by some keys. Spans overlap, so the rows are
    summed once, over the stretches that spans are made of. -#}
{% macro span_means(relation, keys, values, condition='true') -%}
    (
        with sums as (
            select
                {{ keys }}, stretch, count(*) as n
                {%- for value in values %}
                    , sum({{ value }}) as {{ value }}, count({{ value }}) as {{ value }}_n
                {%- endfor %}
            from {{ relation }}
            inner join {{ ref('int_stretches') }} using (date)
            where {{ condition }}
            group by all
        )

        select
            {{ keys }}, span_kind, span, start_date, end_date, sum(n)::bigint as n
            {%- for value in values %}
                , sum({{ value }}) / sum({{ value }}_n) as {{ value }}
            {%- endfor %}
        from sums
        inner join {{ ref('int_spans') }} on stretch between start_date and end_date
        group by all
    )
{%- endmacro %}


{#- A window may lack a tenth of its dates, as exchanges have their own holidays. -#}
{% macro fewest_in(window) -%}
    ({{ window }} - {{ window }} // 10)
{%- endmacro %}
