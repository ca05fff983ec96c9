{#- The headline's three ΔCoVaRs of each firm on each date: the means of the last quarter's. -#}
{% macro headline_means() -%}
    (
        select
            measure,
            entity_id,
            date,
            period,
            avg(value) over (
                partition by measure, entity_id order by period range between reach preceding and current row
            ) as value
        from (select *, {{ periods_in(3) }} - 1 as reach from {{ ref('int_scores') }})
        inner join (
            select method, sample, level from {{ ref('rankings') }}
            where is_headline and measure = 'delta_covar'
        ) using (method, sample, level)
        inner join {{ ref('int_calendar') }} using (date)
        where measure in ('delta_covar', 'exposure_delta_covar', 'dollar_delta_covar')
    )
{%- endmacro %}
