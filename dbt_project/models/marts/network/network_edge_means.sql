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
    select stats.network, stats.level, stats.sample, spans.span_kind, spans.span, count(*) as dates
    from {{ ref('network_stats') }} as stats
    inner join spans on stats.date between spans.start_date and spans.end_date
    group by all
),

by_span as (
    select sums.*, spans.span_kind, spans.span
    from {{ ref('int_edge_sums') }} as sums
    inner join spans on sums.date between spans.start_date and spans.end_date
)

select
    by_span.network,
    by_span.level,
    by_span.sample,
    dates.span_kind,
    dates.span,
    by_span.source_id,
    by_span.target_id,
    dates.dates,
    sum(by_span.dates_present)::bigint as dates_present,
    sum(by_span.positive + by_span.negative) / dates.dates as weight,
    sum(by_span.positive) / dates.dates as positive_weight,
    sum(by_span.negative) / dates.dates as negative_weight
from by_span
inner join dates
    on
        by_span.network = dates.network
        and by_span.level is not distinct from dates.level
        and by_span.sample is not distinct from dates.sample
        and by_span.span_kind = dates.span_kind
        and by_span.span = dates.span
group by
    by_span.network, by_span.level, by_span.sample, dates.span_kind, dates.span,
    by_span.source_id, by_span.target_id, dates.dates
