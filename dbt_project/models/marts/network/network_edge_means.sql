with spans as (
    select 'event' as span_kind, name as span, start_date, end_date from {{ ref('stg_events') }}
    union all
    select 'all', 'all', date '0001-01-01', date '9999-12-31'
),

dates as (
    select
        {{ network_key('stats') }},
        spans.span_kind,
        spans.span,
        count(*) over (partition by stats.network, stats.level, spans.span_kind, spans.span) as dates
    from {{ ref('network_stats') }} as stats
    inner join spans on stats.date between spans.start_date and spans.end_date
)

select
    edges.network,
    edges.level,
    edges.sample,
    dates.span_kind,
    dates.span,
    edges.source_id,
    edges.target_id,
    dates.dates,
    count(*) filter (where edges.weight != 0) as dates_present,
    sum(edges.weight) / dates.dates as weight,
    sum(greatest(edges.weight, 0)) / dates.dates as positive_weight,
    sum(least(edges.weight, 0)) / dates.dates as negative_weight
from {{ ref('network_edges') }} as edges
inner join dates on {{ same_network('edges', 'dates') }}
group by
    edges.network, edges.level, edges.sample, dates.span_kind, dates.span,
    edges.source_id, edges.target_id, dates.dates
