{#- The last day of the day, week or month that holds a date. -#}
{% macro period_end(date, frequency) -%}
    case {{ frequency }}
        when 'daily' then {{ date }}
        when 'weekly' then {{ date }} + ((7 + {{ setting('week_end_day') }} - isodow({{ date }})) % 7)::int
        when 'monthly' then last_day({{ date }})
    end
{%- endmacro %}


{#- Within the study's dates, and not in a last week or month that is not over. -#}
{% macro within_whole_periods(date, input) -%}
    {{ within_study_dates(date) }} and {{ date }} < (
        select coalesce(min(own.unfinished_from), date '9999-12-31')
        from {{ ref('int_unfinished_periods') }} as own
        where own.input = '{{ input }}'
    )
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


{#- The column that says so on each such row, since an update may hold them. -#}
{% macro fitted_to_column(condition="sample = 'full'") -%}
    case when {{ condition }} then {{ fitted_to() }} end as fitted_to
{%- endmacro %}


{#- A network that is fitted on the whole sample is either `full` or one of static ΔCoVaR. -#}
{% macro network_fitted_to(row) -%}
    {{ fitted_to_column(
        row ~ ".sample = 'full' or (" ~ row ~ ".date is null and " ~ row ~ ".network like 'delta_covar_%_static%')"
    ) }}
{%- endmacro %}


{#- Spans overlap, so dated values are summed once, by some keys, over the stretches that spans are
    made of. `date` is a stretch's first. Any date that is not quoted has a row whose `n` is 0. -#}
{% macro stretch_sums(relation, keys, values, condition='true') -%}
    (
        select * rename (stretch as date) from (
            select
                {{ keys }}, coalesce(own.stretch, date) as stretch, max(date) as last_date,
                count(case when {{ condition }} then own.stretch end) as n
                {%- for value in values %}
                    {%- set counted = 'case when ' ~ condition ~ ' then ' ~ value ~ ' end' %}
                    , sum({{ counted }}) as {{ value }}, count({{ counted }}) as {{ value }}_n
                {%- endfor %}
            from (select * from {{ relation }} where {{ changed() }})
            left join {{ ref('int_stretches') }} as own using (date)
            group by all
        )
    )
{%- endmacro %}


{#- The means over each span, from such sums. -#}
{% macro span_means(sums, keys, values) -%}
    (
        select
            {{ keys }}, span_kind, span, start_date, end_date, sum(n)::bigint as n
            {%- for value in values %}
                , sum({{ value }}) / sum({{ value }}_n) as {{ value }}
            {%- endfor %}
        from {{ sums }} as sums
        inner join {{ ref('int_spans') }} on sums.date between start_date and end_date
        where sums.n > 0
        group by all
    )
{%- endmacro %}


{#- A window may lack a tenth of its dates, as exchanges have their own holidays. -#}
{% macro fewest_in(window) -%}
    ({{ window }} - {{ window }} // 10)
{%- endmacro %}
