select * from {{ ref('int_covar_indices') }}
union all by name
select * from {{ union_of('indices') }}
order by all
