select
    null::varchar as measure,
    null::varchar as method,
    null::varchar as sample,
    null::double as level,
    null::date as date,
    null::varchar as entity_id,
    null::double as value
where false
