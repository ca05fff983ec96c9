-- Spans overlap, so the dated rows are summed once, over the stretches that spans are made of.
with sums as (
    select
        covar.source_id,
        covar.target_id,
        covar.level,
        covar.method,
        covar.sample,
        stretches.stretch,
        count(*) as n,
        sum(covar.covar) as covar,
        sum(covar.delta_covar) as delta_covar
    from {{ ref('covar') }} as covar
    inner join {{ ref('int_stretches') }} as stretches on covar.date = stretches.date
    group by all
)

select
    sums.source_id,
    sums.target_id,
    spans.span_kind,
    spans.span,
    sums.level,
    sums.method,
    sums.sample,
    spans.start_date,
    spans.end_date,
    sum(sums.n)::bigint as n,
    sum(sums.covar) / sum(sums.n) as covar,
    sum(sums.delta_covar) / sum(sums.n) as delta_covar
from sums
inner join {{ ref('int_spans') }} as spans
    on sums.stretch between spans.start_date and spans.end_date
group by all
