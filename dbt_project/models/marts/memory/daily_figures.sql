{{ config(materialized='view') }}

with methods as (
    select method, min(position) as position from {{ ref('stg_methods') }}
    group by method
),

chosen as (
    select measure, method, level from {{ ref('rankings') }}
    where is_headline
),

indices as (
    select own.*
    from {{ ref('systemic_indices') }} as own
    inner join methods on own.method = methods.method
    qualify dense_rank() over (
        partition by own.index_name
        order by
            own.method not in (
                select chosen.method from chosen
                where chosen.measure = own.index_name
            ),
            methods.position,
            list_position({{ var('registry').samples | list }}, own.sample),
            abs(own.level - (select max(chosen.level) from chosen)),
            own.level
    ) = 1
),

figures as (
    select date, 'system' as scope, 'system' as name, index_name as figure, value from indices

    {%- for measure, figure in [
        ('delta_covar', 'contribution'), ('exposure_delta_covar', 'exposure')
    ] %}
        union all
        select date, 'firm' as scope, entity_id as name, '{{ figure }}' as figure, value
        from {{ headline_means() }}
        where measure = '{{ measure }}'
    {%- endfor %}

    {%- for figure in ['loss_share', 'capital_left', 'srisk'] %}
        union all
        select
            date, 'firm' as scope, entity_id as name,
            '{{ figure }}' as figure, {{ figure }} as value
        from {{ standing_capital() }}
        {%- if figure == 'srisk' %}
            where list_contains({{ setting('measures') }}, 'srisk')
        {%- endif %}
    {%- endfor %}

    {%- for figure in ['loss_share', 'capital_left', 'srisk', 'contribution', 'exposure', 'var'] %}
        union all
        select
            date, group_kind as scope, group_name as name,
            '{{ figure }}' as figure, {{ figure }} as value
        from {{ ref('int_group_days') }}
        where group_name is not null
    {%- endfor %}
)

select * from figures
where value is not null
