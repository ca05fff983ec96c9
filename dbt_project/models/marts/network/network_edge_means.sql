with spans as (
    select 'event' as span_kind, name as span, start_date, end_date from {{ ref('stg_events') }}
    union all
    select distinct
        'year' as span_kind,
        year(date)::varchar as span,
        make_date(year(date), 1, 1) as start_date,
        make_date(year(date), 12, 31) as end_date
    from {{ ref('network_stats') }}
    union all
    select
        'all' as span_kind,
        'all' as span,
        date '0001-01-01' as start_date,
        date '9999-12-31' as end_date
),

dates as (
    select
        {{ network_key('stats') }},
        spans.span_kind,
        spans.span,
        count(*) over (partition by stats.network, stats.level, spans.span_kind, spans.span)
            as dates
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
