with rules as (
    select distinct unnest(own.rule) from {{ each_setting('alerts', 'rule') }} as own
),

watched as (
    select distinct
        rules.rule,
        figures.*,
        rules.threshold,
        if(rules.is_above, figures.value > rules.threshold, figures.value < rules.threshold)
            as is_beyond
    from {{ ref('daily_figures') }} as figures
    inner join rules
        on
            figures.figure = rules.figure
            and figures.scope = rules.scope
            and figures.name = coalesce(rules.name, figures.name)
),

latest as (
    select scope, figure, max(date) as date from {{ ref('daily_figures') }}
    where figure in (select rules.figure from rules)
    group by all
),

crossings as (
    select
        *,
        bool_and(is_beyond) over (partition by rule, scope, name order by date desc) as has_stayed,
        max(date) over (partition by rule, scope, name) as last_date
    from watched
    qualify
        is_beyond
        and not lag(is_beyond, 1, false) over (partition by rule, scope, name order by date)
)

select
    crossings.rule,
    crossings.date,
    scope,
    crossings.name,
    figure,
    crossings.value,
    crossings.threshold,
    crossings.has_stayed and crossings.last_date = latest.date as is_standing
from crossings
inner join latest using (scope, figure)
order by crossings.date, crossings.rule, scope, crossings.name
