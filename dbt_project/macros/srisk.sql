{#- Stores the formulas in the warehouse, for the marts and for their readers' what-ifs.
    A stored macro finds another only in the reader's default database, so srisk_at spells out
    LRMES and does not call lrmes_at. No macro of an analyst's can hide a function's full name. -#}
{% macro create_srisk_macros() %}
    {%- set lrmes = "system.main.nullif(1 - system.main.pow(1 - market_fall::double, beta), '-infinity'::double)" %}
    create or replace macro lrmes_at(beta, market_fall) as {{ lrmes }};
    create or replace macro srisk_at(beta, debt, market_cap, market_fall, capital_ratio) as
    capital_ratio::double * debt - (1 - capital_ratio::double) * (1 - {{ lrmes }}) * market_cap;
{% endmacro %}


{#- Shapley's rule, from a firm's shortfall at each of the eight mixes of old and new inputs. An
    input changes first in two of the six orders, last in two, and second in one for each other.
    The name `tailhouse_srisk` tells this macro from an analyst's. -#}
{% macro create_srisk_change() %}
    create or replace macro srisk_change(start_date, end_date) as table
    with tailhouse_srisk as (
        select * from srisk
        where sample = (
            select sample from srisk
            order by sample = 'forecast' desc, sample = 'rolling' desc limit 1
        )
    ),
    {%- for name, date in [('earlier', 'start_date'), ('later', 'end_date')] %}
    {{ name }} as (
        select * from tailhouse_srisk
        where srisk is not null
            and date = (select system.main.max(date) from tailhouse_srisk where date <= {{ date }}::date)
    ),
    {%- endfor %}
    mixes as (
        select entity_id, new_debt, new_cap, new_beta, system.main.greatest(
            later.capital_ratio * case when new_debt then later.debt else earlier.debt end
            - (1 - later.capital_ratio)
            * (1 - case when new_beta then later.lrmes else earlier.lrmes end)
            * case when new_cap then later.market_cap else earlier.market_cap end,
            0
        ) as shortfall
        from earlier inner join later using (entity_id),
            (values (false), (true)) as debts (new_debt),
            (values (false), (true)) as caps (new_cap),
            (values (false), (true)) as betas (new_beta)
    ),
    parts as (
        select entity_id
        {%- for own, one, other in [('debt', 'cap', 'beta'), ('cap', 'debt', 'beta'), ('beta', 'debt', 'cap')] %},
            system.main.sum(
                case when new_{{ own }} then shortfall else -shortfall end
                / case when new_{{ one }} = new_{{ other }} then 3 else 6 end
                order by new_{{ one }}, new_{{ other }}, new_{{ own }}
            ) as from_{{ own }}
        {%- endfor %}
        from mixes
        group by entity_id
    )
    select
        entity_id, name, country, region, sector,
        system.main.greatest(coalesce(earlier.srisk, 0), 0) as start_srisk,
        system.main.greatest(coalesce(later.srisk, 0), 0) as end_srisk,
        end_srisk - start_srisk as change,
        coalesce(parts.from_debt, 0) as from_debt,
        coalesce(parts.from_cap, 0) as from_cap,
        coalesce(parts.from_beta, 0) as from_beta,
        case when parts.from_debt is null then change else 0 end as from_entry,
        earlier.sheet_date as start_sheet,
        later.sheet_date as end_sheet
    from earlier
    full join later using (entity_id)
    left join parts using (entity_id)
    inner join main_intermediate.int_entities using (entity_id)
    order by change desc, entity_id
{%- endmacro %}


{#- The share of its assets that the firm of a row of `stg_entities`, which may be absent, must hold. -#}
{% macro capital_ratio(listed) -%}
    coalesce({{ listed }}.capital_ratio, {{ setting('srisk.capital_ratio') }})
{%- endmacro %}


{% macro capital_left(cap_left, debt) -%}
    case when {{ debt }} >= 0 then {{ cap_left }} / nullif({{ debt }} + {{ cap_left }}, 0) end
{%- endmacro %}


{#- The rows of `int_capital` in the sample that the headline and the groups take. -#}
{% macro standing_capital() -%}
    (
        select * from {{ ref('int_capital') }}
        where sample = (select {{ preferred_sample() }} from {{ ref('int_capital') }})
    )
{%- endmacro %}
