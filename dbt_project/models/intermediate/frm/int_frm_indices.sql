select
    null::varchar as index_name,
    null::varchar as method,
    null::varchar as sample,
    null::double as level,
    null::date as date,
    null::double as value
where false
