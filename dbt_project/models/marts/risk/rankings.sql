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
        if(methods.tested_as = 'joint_breach', figure.hit_rate, null) as figure_hit_rate,
        figure.p_value as figure_p,
        {{ verdict('board', 'figure') }} as verdict,
        -- Only VaR methods are ordered by their backtests, so the headline never flips.
        dense_rank() over (
            partition by ranked.measure
            order by
                ranked.method is distinct from {{ setting('headline_method') }},
                methods.recommendation nulls last,
                if(ranked.measure = 'var', main_board.passes is not true, null),
                if(ranked.measure = 'var', main_board.rank, null) nulls last,
                methods.position
        ) as preference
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

judged as (
    select
        * exclude (verdict),
        verdict,
        null::varchar as caveat
    from tests
),

measures as (
    select measure, min(position) as position from {{ ref('methods') }}
    group by measure
)

select
    judged.*,
    row_number() over (
        order by measures.position, judged.preference, judged.level != {{ headline_level }}
    ) = 1 as is_headline
from judged
inner join measures on judged.measure = measures.measure
order by measures.position asc, judged.preference asc, judged.level desc
