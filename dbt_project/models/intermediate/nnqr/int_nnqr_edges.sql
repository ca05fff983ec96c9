select
    null::varchar as network,
    null::double as level,
    null::varchar as sample,
    null::date as date,
    null::varchar as source_id,
    null::varchar as target_id,
    null::double as weight
where false
