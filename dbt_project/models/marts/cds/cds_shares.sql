{%- set layers = cds_layers() -%}

with dated as (
    select
        entities.entity_id,
        entities.country,
        entities.region,
        intensities.date,
        {%- for layer in layers %}
            intensities.{{ layer }} / intensities.intensity as {{ layer }},
        {%- endfor %}
        {{ period_end('intensities.date', setting('cds.frequency')) }} - date '1970-01-01' as day
    from {{ ref('cds_intensities') }} as intensities
    inner join {{ ref('entities') }} as entities on intensities.entity_id = entities.entity_id
    where entities.kind = 'institution' and intensities.common is not null
),

spans as (
    select 'event' as span_kind, name as span, start_date, end_date from {{ ref('stg_events') }}
    union all
    select 'all' as span_kind, 'all' as span, min(date) as start_date, max(date) as end_date
    from dated
),

banks as (
    select
        dated.entity_id,
        dated.country,
        dated.region,
        spans.span_kind,
        spans.span,
        null::date as date,
        {{ mean_layers() }}
    from dated
    inner join spans on dated.date between spans.start_date and spans.end_date
    group by all

    union all

    select
        entity_id,
        country,
        region,
        'trailing' as span_kind,
        '10 weeks' as span,
        date,
        {{ mean_layers('over ten_weeks') }}
    from dated
    window ten_weeks as (partition by entity_id order by day range 69 preceding)
    -- From the first whole span on: the first and last of ten weekly quotes are 63 days apart.
    qualify
        day - min(day) over (partition by entity_id)
        >= if({{ setting('cds.frequency') }} = 'weekly', 63, 69)
),

countries as (
    select country, min(region) as region, span_kind, span, date, {{ mean_layers() }}
    from banks
    group by country, span_kind, span, date
),

scopes as (
    select 'bank' as scope, entity_id as name, span_kind, span, date, {{ layers | join(', ') }}
    from banks
    union all
    select 'country' as scope, country as name, span_kind, span, date, {{ layers | join(', ') }}
    from countries
    union all
    select 'region' as scope, region as name, span_kind, span, date, {{ mean_layers() }}
    from countries
    where region is not null
    group by all
    union all
    select 'all' as scope, 'all' as name, span_kind, span, date, {{ mean_layers() }}
    from countries
    group by all
)

select * from scopes
order by span_kind, span, scope, name, date
