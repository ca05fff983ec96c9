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
    select level as target_level, {{ source_level() }} as source_level
    from {{ each_setting('levels', 'level') }}
    union all
    select 0.5 as target_level, 0.5 as source_level
)

select points.* replace (levels.target_level as level)
from points
inner join levels on points.level = levels.source_level
