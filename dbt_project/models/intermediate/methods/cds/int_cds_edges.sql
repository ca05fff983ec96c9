{{ config(materialized='view') }}

with kept as (
    select pairs.*
    from {{ ref('int_cds_correlations') }} as pairs
    left join {{ ref('int_cds_resampled_limits') }} as limits
        using (network, date, source_id, target_id)
    where
        case
            when limits.low is null
                then abs(pairs.correlation) > 1.96 / sqrt({{ setting('cds.network_window') }} - 1)
            else pairs.correlation not between limits.low - 1e-12 and limits.high + 1e-12
        end
)

select network, date, source_id, target_id, correlation as weight from kept
union all
select network, date, target_id, source_id, correlation as weight from kept
