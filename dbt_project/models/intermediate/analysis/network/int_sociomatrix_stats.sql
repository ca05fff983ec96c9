with cells as (
    select
        cells.network,
        cells.level,
        avg(cells.weight) as grand_mean,
        max(abs(cells.weight)) as scale,
        count(*) * var_pop(cells.weight) as total_squares,
        {{ correlation('cells.residual', 'mirror.residual', 'max(abs(cells.weight))') }}
            as dyadic_correlation
    from {{ ref('int_sociomatrix_cells') }} as cells
    inner join {{ ref('int_sociomatrix_cells') }} as mirror
        on
            cells.network = mirror.network
            and cells.level is not distinct from mirror.level
            and cells.source_id = mirror.target_id
            and cells.target_id = mirror.source_id
    group by cells.network, cells.level
),

effects as (
    select
        network,
        level,
        count(*) as n,
        (n - 1) * sum(sender_effect * sender_effect) as senders_alone,
        (n - 1) * sum(receiver_effect * receiver_effect) as receivers_alone,
        (n - 1) * sum(sender_effect * receiver_effect) as overlap,
        {{ correlation('sender_effect', 'receiver_effect', 'max(abs(row_mean))') }}
            as effect_correlation
    from {{ ref('int_sociomatrix_effects') }}
    group by network, level
),

-- Without a diagonal, senders and receivers are not orthogonal. `explained` is the sum of squares
-- of their joint least-squares fit, and each F-test is of one effect given the other.
anova as (
    select
        cells.*,
        effects.n,
        effects.senders_alone,
        effects.receivers_alone,
        effects.effect_correlation,
        effects.n * effects.n - 3 * effects.n + 1 as residual_df,
        {{ ratio(
            '(n - 1) * ((n - 1) * (senders_alone + receivers_alone) + 2 * overlap)', 'n * (n - 2)'
        ) }} as explained,
        case
            when cells.total_squares - explained > 1e-12 * pow(effects.n * cells.scale, 2)
                then (cells.total_squares - explained) / residual_df
        end as error_variance
    from cells
    inner join effects
        on cells.network = effects.network and cells.level is not distinct from effects.level
)

select
    network,
    level,
    n as nodes,
    grand_mean,
    greatest(explained - receivers_alone, 0) / (n - 1) / error_variance as sender_f,
    f_tail(sender_f, n - 1, residual_df) as sender_p,
    greatest(explained - senders_alone, 0) / (n - 1) / error_variance as receiver_f,
    f_tail(receiver_f, n - 1, residual_df) as receiver_p,
    case when n > 2 then effect_correlation end as effect_correlation,
    case when n > 2 then dyadic_correlation end as dyadic_correlation
from anova
order by network, level
