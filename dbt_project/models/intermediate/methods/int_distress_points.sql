{{ config(materialized='view') }}

with points as (
    select method, entity_id, date, level, sample, var
    from {{ union_of('var') }}
    where sample != 'full' or {{ setting('distress_var') }} = 'model'

    union all by name

    select methods.method, fallbacks.*
    from {{ ref('int_distress_cornish_fisher') }} as fallbacks
    cross join {{ ref('stg_methods') }} as methods
    where methods.measure = 'var'
),

-- A point goes by the level of the target that it is for.
levels as (
    select
        wanted.method,
        wanted.level as target_level,
        case wanted.level
            when 0.5 then 0.5 else {{ source_level('wanted', named_by='var') }}
        end as source_level
    from (
        select methods.method, unnest(list_append({{ setting('levels') }}, 0.5)) as level
        from {{ ref('stg_methods') }} as methods
        where methods.measure = 'var'
    ) as wanted
)

select points.* replace (levels.target_level as level)
from points
inner join levels on points.method = levels.method and points.level = levels.source_level
