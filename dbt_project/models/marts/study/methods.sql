select *, null::varchar as caveat, null::double as caveat_below from {{ ref('stg_methods') }}
order by position
