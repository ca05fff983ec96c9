{%- set headline_level = 'list_first(' ~ setting('levels') ~ ')' -%}

with sampled as (
    select measure, method, sample, level, max(last_date) as last_date
    from {{ ref('int_score_sums') }}
    group by all
),

ranked as (
    select * from sampled
    qualify sample = {{ preferred_sample() }} over (partition by measure, method)

    union all by name

    select 'intensity' as measure, 'cds' as method, max(date) as last_date
    from {{ ref('cds_ranks') }}
    having count(*) > 0
),

tests as (
    select
        ranked.*,
        board.hit_rate,
        board.rejected_share,
        board.hit_rate_low,
        board.hit_rate_high,
        {%- for rate in ['hit_rate', 'hit_rate_low', 'hit_rate_high'] %}
            if(methods.tested_as = 'joint_breach', figure.{{ rate }}, null) as figure_{{ rate }},
        {%- endfor %}
        figure.p_value as figure_p,
        {{ verdict('board', 'figure') }} as verdict,
        methods.recommendation,
        methods.position,
        [methods.backtested_as, methods.tested_as]::varchar as takes,
        if(ranked.measure = 'var', main_board.passes is not true, null) as is_unproven,
        if(ranked.measure = 'var', main_board.rank, null) as board_rank
    from ranked
    inner join {{ ref('methods') }} as methods
        on ranked.measure = methods.measure and ranked.method = methods.method
    {%- for board, level in [('board', 'ranked.level'), ('main_board', headline_level)] %}
        left join {{ ref('scoreboard') }} as {{ board }}
            on
                methods.backtested_as = {{ board }}.measure
                and ranked.method = {{ board }}.method
                and {{ board }}.level = {{ level }}
    {%- endfor %}
    left join {{ ref('backtests') }} as figure
        on
            figure.measure = methods.tested_as || '_pooled'
            and ranked.method = figure.method
            and ranked.level = figure.level
            and (figure.target_id is null) = (ranked.measure in ('exposure_delta_covar', 'mes'))
),

-- The default method gives way if it fails, but only to one that has taken the same tests.
compared as (
    select
        *,
        position = first_value(position) over defaults
        or (takes = first_value(takes) over defaults and verdict != 'not_backtested') as may_lead
    from tests
    window defaults as (partition by measure order by recommendation nulls last, position)
),

screened as (
    select
        *,
        bool_or(
            coalesce(level = {{ headline_level }}, true) and (verdict = 'fails' or not may_lead)
        ) over (partition by measure, method) as gives_way
    from compared
),

judged as (
    select
        *,
        dense_rank() over (
            partition by measure
            order by
                method is distinct from {{ setting('headline_method') }},
                gives_way,
                recommendation nulls last,
                is_unproven,
                board_rank nulls last,
                position
        ) as preference,
        null::varchar as caveat
    from screened
),

measures as (
    select measure, min(position) as position from {{ ref('methods') }}
    group by measure
)

select
    judged.measure,
    judged.method,
    judged.sample,
    judged.level,
    judged.last_date,
    judged.hit_rate,
    judged.rejected_share,
    judged.figure_hit_rate,
    judged.figure_p,
    judged.preference,
    judged.verdict,
    judged.caveat,
    row_number() over (
        order by measures.position, judged.preference, judged.level != {{ headline_level }}
    ) = 1 as is_headline,
    judged.hit_rate_low,
    judged.hit_rate_high,
    judged.figure_hit_rate_low,
    judged.figure_hit_rate_high
from judged
inner join measures on judged.measure = measures.measure
order by measures.position asc, judged.preference asc, judged.level desc
