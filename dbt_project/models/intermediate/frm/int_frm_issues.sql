select
    null::varchar as entity_id,
    null::varchar as kind,
    null::varchar as detail
where false
