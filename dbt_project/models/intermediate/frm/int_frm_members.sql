select
    null::varchar as network,
    null::double as level,
    null::varchar as sample,
    null::date as date,
    null::varchar as entity_id
where false
