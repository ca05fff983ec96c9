{#- Summing in a fixed order gives the same bits on any number of threads. #}
{%- set in_order = 'order by date, entity_id' -%}

select
    spec, family, level, activation, layers, units, epochs, dropout, penalty, l2_share,
    sum(n)::bigint as n,
    sum(loss {{ in_order }}) / sum(n) as atae,
    1 - sum(loss {{ in_order }}) / nullif(sum(baseline_loss {{ in_order }}), 0) as r1,
    sum(violations) / sum(n) as hit_rate,
    sum(training_n)::bigint as training_n,
    sum(training_loss {{ in_order }}) / sum(training_n) as training_atae,
    1 - sum(training_loss {{ in_order }})
    / nullif(sum(training_baseline_loss {{ in_order }}), 0) as training_r1,
    sum(training_violations) / sum(training_n) as training_hit_rate
from {{ fits('int_nnqr_trials') }}
group by all
order by family, spec
