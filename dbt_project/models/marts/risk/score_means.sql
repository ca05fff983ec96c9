with sums as (
    select
        scores.measure,
        scores.method,
        scores.sample,
        scores.level,
        scores.entity_id,
        stretches.stretch,
        count(*) as n,
        sum(scores.value) as value,
        sum(scores.risk) as risk
    from {{ ref('int_scores') }} as scores
    inner join {{ ref('int_stretches') }} as stretches on scores.date = stretches.date
    where scores.is_valid and scores.value is not null
    group by all
),

means as (
    select
        sums.measure,
        sums.method,
        sums.sample,
        sums.level,
        spans.span_kind,
        spans.span,
        sums.entity_id,
        sum(sums.n)::bigint as n,
        sum(sums.value) / sum(sums.n) as value,
        sum(sums.risk) / sum(sums.n) as risk
    from sums
    inner join {{ ref('int_spans') }} as spans
        on sums.stretch between spans.start_date and spans.end_date
    group by all
)

select
    * exclude (risk),
    rank() over peers as rank
from means
window peers as (partition by measure, method, sample, level, span_kind, span order by risk desc)
