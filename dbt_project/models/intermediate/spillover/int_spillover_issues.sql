with settings as (
    select
        {{ setting('window') }} as periods,
        {{ setting('spillover.size') }} as var_size,
        {{ setting('pairwise_limit') }} as granger_size,
        (select count(distinct entity_id) from {{ ref('int_size_ranks') }}) as institutions
    where list_contains({{ setting('measures') }}, 'spillover')
),

failures as (
    select entity_id, reason, method, count(*) as dates, min(date) as first_date
    from {{ ref('int_spillover_fits') }}
    where reason is not null
    group by all
),

unfitted as (
    select
        entity_id,
        format(
            'On {} date(s) from {} {} {}: {}.',
            dates,
            first_date,
            if(entity_id is null, 'there is no spillover result for', 'it is left out of'),
            string_agg(method, ', ' order by method),
            case reason
                when 'incomplete' then 'it lacks a return on some date of the window'
                when 'frozen' then 'its return is the same on more than half of the window'
                when 'predictable' then 'each of its returns follows exactly from the one before'
                when 'copy' then 'its returns are a copy or a multiple of another institution''s'
                when 'alone' then 'fewer than two institutions have a usable window of returns'
                when 'short'
                    then
                        'the window has too few dates. Raise window, or for diebold_yilmaz lower '
                        || 'spillover.size or spillover.lags'
                when 'singular'
                    then
                        'the autoregression is singular. Look for a series that is a combination '
                        || 'of others, or of their earlier returns'
                when 'explosive' then 'the forecast errors overflow. Lower spillover.horizon'
            end
        ) as detail
    from failures
    group by entity_id, reason, dates, first_date
),

study_wide as (
    select
        format(
            'There are no spillovers, Granger networks or absorption ratios: they need two '
            || 'institutions with {} returns in a row (window).',
            periods
        ) as detail
    from settings
    where not exists (select 1 from {{ ref('int_spillover_fits') }})

    {%- for method, size, name in [
        ('diebold_yilmaz', 'var_size', 'spillover.size'),
        ('granger', 'granger_size', 'pairwise_limit')
    ] %}

        union all

        select
            format(
                'The {{ method }} network holds only the {} largest of {} institutions '
                || '({{ name }}).',
                {{ size }},
                institutions
            ) as detail
        from settings
        where institutions > {{ size }}
    {%- endfor %}
),

reasons as (
    select * from unfitted
    union all by name
    select * from study_wide
)

select
    entity_id,
    'left_out' as kind,
    detail
from reasons
