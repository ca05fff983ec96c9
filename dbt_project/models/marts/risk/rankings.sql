{%- set headline_level = 'list_first(' ~ setting('levels') ~ ')' -%}

with ranked as (
    select measure, method, sample, level, max(date) as last_date
    from {{ ref('entity_scores') }}
    group by all

    union all by name

    select 'intensity' as measure, 'cds' as method, max(date) as last_date
    from {{ ref('cds_ranks') }}
    having count(*) > 0
),

judged as (
    select
        ranked.*,
        case
            when board.method is null then 'not_backtested'
            when board.passes is null then 'too_early'
            when board.passes then 'passes'
            else 'fails'
        end as verdict,
        board.hit_rate,
        board.rejected_share,
        -- One level's board orders the methods at all levels, so that the level changes no choice.
        dense_rank() over (
            partition by ranked.measure
            order by main_board.passes is not true, main_board.rank nulls last, methods.position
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
    window own as (partition by ranked.measure, ranked.method)
    qualify ranked.sample is not distinct from {{ preferred_sample() }} over own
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
