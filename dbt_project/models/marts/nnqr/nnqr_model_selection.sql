-- Summing in a fixed order gives the same bits on any number of threads.
with totals as (
    select
        spec,
        family,
        level,
        activation,
        layers,
        units,
        epochs,
        dropout,
        penalty,
        l2_share,
        sum(n)::bigint as n,
        sum(violations) as violations,
        sum(loss order by date, entity_id) as loss,
        sum(baseline_loss order by date, entity_id) as baseline_loss,
        sum(training_n)::bigint as training_n,
        sum(training_violations) as training_violations,
        sum(training_loss order by date, entity_id) as training_loss,
        sum(training_baseline_loss order by date, entity_id) as training_baseline_loss
    from {{ ref('int_nnqr_trials') }}
    group by all
)

select
    spec,
    family,
    level,
    activation,
    layers,
    units,
    epochs,
    dropout,
    penalty,
    l2_share,
    n,
    loss / n as atae,
    1 - {{ ratio('loss', 'baseline_loss') }} as r1,
    violations / n as hit_rate,
    training_n,
    training_loss / training_n as training_atae,
    1 - {{ ratio('training_loss', 'training_baseline_loss') }} as training_r1,
    training_violations / training_n as training_hit_rate
from totals
order by family, spec
