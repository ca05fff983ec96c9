select
    null::varchar as entity_id,
    null::date as date,
    null::double as level,
    null::varchar as method,
    null::varchar as sample,
    null::double as covar,
    null::double as fitted_quantile
where false
