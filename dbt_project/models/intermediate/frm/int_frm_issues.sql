with settings as (
    select
        {{ setting('frm.window') }} as periods,
        {{ setting('frm.size') }} as size,
        {{ setting('frm.levels') }} as levels
    where list_contains({{ setting('measures') }}, 'frm')
),

members as (
    select
        entity_id,
        date,
        bool_or(is_stale) as is_stale,
        bool_or(penalty is null and not is_stale) as is_unproven
    from {{ ref('int_frm_fits') }}
    group by all
),

unmetered as (
    select
        format(
            'The Financial Risk Meter is missing on {} date(s): it needs two institutions, and '
            || 'every state variable, with a value on each of the last {} dates (frm.window).',
            count(*),
            settings.periods
        ) as detail
    from {{ ref('int_calendar') }} as calendar
    cross join settings
    anti join members on calendar.date = members.date
    where calendar.role = 'quoted'
    group by settings.periods
    -- The dates before the first whole window need no excuse, unless there are no others.
    having count(*) > settings.periods or (select count(anyone.date) = 0 from members as anyone)
),

absent as (
    select
        lives.entity_id,
        format(
            'On {} date(s) it is not in the Financial Risk Meter: it lacks {} returns in a row '
            || '(frm.window), or is not among the {} largest (frm.size).',
            count(*),
            settings.periods,
            settings.size
        ) as detail
    from {{ ref('int_lives') }} as lives
    cross join settings
    semi join {{ ref('int_size_ranks') }} as institutions
        on lives.entity_id = institutions.entity_id
    semi join members as anyone on lives.date = anyone.date
    anti join members on lives.entity_id = members.entity_id and lives.date = members.date
    group by lives.entity_id, settings.periods, settings.size
),

stale as (
    select
        entity_id,
        format(
            'On {} date(s) from {} it has no FRM penalty, and counts in no FRM index: its return '
            || 'is 0 on more than half of the window.',
            count(*),
            min(date)
        ) as detail
    from members
    where is_stale
    group by entity_id
),

unproven as (
    select
        entity_id,
        format(
            'On {} date(s) from {} an FRM penalty is null: rounding kept its lasso from a proven '
            || 'optimum. Look for series that are nearly copies of each other.',
            count(*),
            min(date)
        ) as detail
    from members
    where is_unproven
    group by entity_id
),

no_shortfall as (
    select 'At level 0.5 the expectile gives no ES, so its FRM columns are null.' as detail
    from settings
    where list_contains(levels, 0.5)
),

no_correlation as (
    select distinct
        entity_id,
        'A correlation of its price with CoEVaR or ES is null: one of them never varies, or '
        || 'it has a single date.' as detail
    from {{ ref('frm_price_correlations') }}
    where coevar_correlation is null or (es_correlation is null and level < 0.5)
),

reasons as (
    select * from absent
    {%- for reason in ['unmetered', 'stale', 'unproven', 'no_shortfall', 'no_correlation'] %}
        union all by name
        select * from {{ reason }}
    {%- endfor %}
)

select
    entity_id,
    'left_out' as kind,
    detail
from reasons
