{#- Decimals sum exactly in any order. Rounding the last mean keeps equal ones tied. #}
{%- set exact = 'decimal(18, 12)' %}

with failing_now as (
    select measure, method from {{ ref('rankings') }}
    where verdict = 'fails' and level = list_first({{ setting('levels') }})
),

-- A past date knows only the verdicts of its own time.
sound as (
    select scores.*
    from {{ ref('int_headline_scores') }} as scores
    asof left join {{ ref('int_past_verdicts') }} as past
        on
            scores.measure = past.measure
            and scores.method = past.method
            and scores.date >= past.date
    left join failing_now
        on scores.measure = failing_now.measure and scores.method = failing_now.method
    where if(
        scores.date >= (select max(returns.date) from {{ ref('int_returns') }} as returns),
        failing_now.method is null,
        past.verdict is distinct from 'fails'
    )
),

scores as materialized (
    select
        date,
        measure,
        method,
        entity_id,
        rank() over ranking as first_place,
        count(*) over ranking as last_place,
        row_number() over ranking as seat,
        count(*) over (partition by date, measure, method) as size
    from sound
    window ranking as (partition by date, measure, method order by risk desc)
),

-- Last among the ten largest is not last of all. So the widest rankings that hold each
-- institution first put everyone in a provisional order...
widest as (
    select date, entity_id, max(size) as size
    from scores
    group by all
),

wide_measures as (
    select
        scores.date,
        scores.entity_id,
        scores.measure,
        avg(((scores.first_place + scores.last_place - 1) / scores.size)::{{ exact }}) as depth
    from scores
    inner join widest using (date, entity_id)
    where scores.size >= 0.9 * widest.size
    group by all
),

provisional as (
    select
        date,
        entity_id,
        row_number() over (
            partition by date order by round(avg(depth::{{ exact }}), 8), entity_id
        ) as place
    from wide_measures
    group by date, entity_id
),

-- ...and each ranking deals out, in its own order, the places that its members hold there.
-- One that covers everyone thus gives its own ranks.
held as (
    select
        scores.date,
        scores.measure,
        scores.method,
        provisional.place,
        row_number() over (
            partition by scores.date, scores.measure, scores.method order by provisional.place
        ) as seat
    from scores
    inner join provisional using (date, entity_id)
),

dealt as (
    select
        scores.date,
        scores.entity_id,
        scores.measure,
        avg(held.place) over ties as place
    from scores
    inner join held using (date, measure, method, seat)
    window ties as (partition by scores.date, scores.measure, scores.method, scores.first_place)
),

by_measure as (
    select date, entity_id, measure, avg(place::{{ exact }}) as place
    from dealt
    group by all
),

means as (
    select
        date,
        entity_id,
        round(avg(place::{{ exact }}), 8) as mean_rank,
        round(min(place), 8) as best_rank,
        round(max(place), 8) as worst_rank,
        stddev_samp(place order by measure) as rank_sd,
        count(*) as measures
    from by_measure
    group by all
)

select
    date,
    entity_id,
    rank() over (partition by date order by mean_rank) as rank,
    1 - (mean_rank - 0.5) / count(*) over (partition by date) as mean_percentile,
    mean_rank,
    best_rank,
    worst_rank,
    rank_sd,
    measures
from means
order by date, rank, entity_id
