with sums as (
    select
        var.entity_id,
        var.level,
        var.method,
        var.sample,
        stretches.stretch,
        count(*) as n,
        count(var.es) as n_es,
        sum(var.var) as var,
        sum(var.es) as es
    from {{ ref('value_at_risk') }} as var
    inner join {{ ref('int_stretches') }} as stretches on var.date = stretches.date
    where var.is_valid
    group by all
)

select
    sums.entity_id,
    spans.span_kind,
    spans.span,
    sums.level,
    sums.method,
    sums.sample,
    spans.start_date,
    spans.end_date,
    sum(sums.n)::bigint as n,
    sum(sums.var) / sum(sums.n) as var,
    sum(sums.es) / sum(sums.n_es) as es
from sums
inner join {{ ref('int_spans') }} as spans
    on sums.stretch between spans.start_date and spans.end_date
group by all
