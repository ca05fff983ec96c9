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

days as (
    select distinct date from {{ ref('network_stats') }}
),

every as (
    select list(spans) as spans from spans
),

-- Spans overlap, so the edges are summed once, over the stretches of dates that share their spans.
-- A range join here would be thought large, and DuckDB would then hold all the edges in memory.
stretches as (
    select
        days.date,
        list_filter(
            every.spans,
            lambda s: days.date between s['start_date'] and s['end_date']  -- noqa: RF02
        ) as own_spans,
        min(days.date) over (partition by own_spans) as stretch
    from days
    cross join every
),

sums as (
    select
        edges.network,
        edges.level,
        edges.sample,
        edges.source_id,
        edges.target_id,
        stretches.stretch,
        count(nullif(edges.weight, 0)) as dates_present,
        sum(greatest(edges.weight, 0)) as positive,
        sum(least(edges.weight, 0)) as negative
    from {{ ref('network_edges') }} as edges
    inner join stretches on edges.date = stretches.date
    group by all
),

by_span as (
    select sums.*, unnest(stretches.own_spans) as own
    from sums
    inner join stretches on sums.stretch = stretches.date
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
        and by_span.own['span_kind'] = dates.span_kind
        and by_span.own['span'] = dates.span
group by
    by_span.network, by_span.level, by_span.sample, dates.span_kind, dates.span,
    by_span.source_id, by_span.target_id, dates.dates
