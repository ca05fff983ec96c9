select * from {{ ref('int_forward_fits') }}
order by method, sample, level desc, horizon, term
