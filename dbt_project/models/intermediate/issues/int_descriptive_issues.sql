select
    case when series != 'state_variable' then series_id end as entity_id,
    'left_out' as kind,
    case series
        when 'return' then 'The returns'
        when 'cds' then 'The CDS spreads'
        else format('The values of state variable {}', series_id)
    end
    || case
        when skewness is null then ' never vary, so they have no skewness, kurtosis or tests.'
        else ' are too few or too regular for the ADF test.'
    end as detail
from {{ ref('int_series_stats') }}
where skewness is null or adf is null
