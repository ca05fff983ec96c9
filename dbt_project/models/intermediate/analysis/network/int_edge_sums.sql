{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows(is_network=true) }}') }}

with days as (
    select distinct date from {{ ref('int_network_degrees') }}
    where date is not null
),

boundaries as (
    select make_date(year(date), 1, 1) as date from days
    union
    select unnest([start_date, end_date + 1]) as date from {{ ref('stg_events') }}
),

-- Materialized, or DuckDB may think it large, and hold all the edges in memory.
stretches as materialized (
    select days.date, max(boundaries.date) as stretch
    from days
    inner join boundaries on days.date >= boundaries.date
    group by days.date
),

edges as (
    select * from {{ ref('int_edges') }}
    where {{ changed(is_network=true) }}
)

select
    edges.network,
    edges.level,
    edges.sample,
    edges.source_id,
    edges.target_id,
    stretches.stretch as date,
    count(nullif(edges.weight, 0)) as dates_present,
    sum(greatest(edges.weight, 0)) as positive,
    sum(least(edges.weight, 0)) as negative
from edges
inner join stretches on edges.date = stretches.date
group by all
