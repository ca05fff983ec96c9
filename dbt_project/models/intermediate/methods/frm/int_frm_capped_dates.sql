-- The least GACV often lies a knot or two before a path's end, so a degree sits just under its cap.
select 'frm_' || loss as network, level, date
from {{ fits('int_frm_fits') }}
where penalty is not null
group by loss, level, date
having
    median(len(source_ids)) >= 0.8 * least(
        {{ setting('frm.max_steps') }},
        if(loss = 'expectile', {{ setting('frm.max_predictors') }}, null)
    )
