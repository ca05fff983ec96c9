with scores as (
    select
        method,
        level,
        source_id as entity_id,
        unnest(['covar', 'delta_covar']) as measure,
        unnest([covar, delta_covar]) as value
    from {{ ref('covar_static') }}
    where target_id = {{ setting('system_id') }}

    union all

    select
        method,
        level,
        target_id as entity_id,
        unnest(['var', 'exposure_delta_covar']) as measure,
        unnest([target_var, delta_covar]) as value
    from {{ ref('covar_static') }}
    where source_id = {{ setting('system_id') }}
)

select
    measure,
    method,
    level,
    entity_id,
    value,
    rank() over (partition by measure, method, level order by value) as rank,
    {{ fitted_to() }} as fitted_to
from scores
where value is not null
order by measure asc, method asc, level desc, rank asc
