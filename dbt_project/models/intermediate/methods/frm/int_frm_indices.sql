with indices as (
    select
        scores.method,
        scores.sample,
        scores.level,
        scores.date,
        avg(scores.value order by scores.entity_id) as frm,
        {%- for percent in [25, 50, 70, 90] %}
            quantile_cont(scores.value, {{ percent / 100 }}) as frm_q{{ percent }},
        {%- endfor %}
        {{ cap_weighted_mean('scores.value', 'market_cap', 'scores.entity_id') }} as frm_weighted
    from {{ ref('int_frm_scores') }} as scores
    left join {{ ref('int_market_caps') }} as caps
        on scores.entity_id = caps.entity_id and scores.date = caps.date
    group by all
)

select
    index_name,
    method,
    sample,
    level,
    date,
    value
from indices
unpivot (value for index_name in (frm, frm_weighted, frm_q25, frm_q50, frm_q70, frm_q90))
