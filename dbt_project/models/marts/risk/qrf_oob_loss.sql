with losses as (
    select
        source_id,
        target_id,
        level,
        unnest(oob_losses, recursive := true)
    from {{ ref('int_covar_static_qrf') }}
)

select * from losses
order by level desc, source_id asc, target_id asc, trees asc
