{{ config(materialized='view') }}

with missing as (
    select
        intervals.level,
        case when {{ setting('bootstrap.draws') }} >= 20 then intervals.entity_id end as entity_id,
        case
            when {{ setting('bootstrap.draws') }} < 20
                then 'it needs 20 resamples. Raise bootstrap.draws.'
            when fits.n * fits.level < 5
                then 'it needs 5 dates in the tail, so 5 ÷ level dates in common with the system.'
            else 'its history is so short a part of the study that too many resamples miss it.'
        end as reason
    from {{ ref('contribution_intervals') }} as intervals
    inner join {{ ref('covar_static') }} as fits
        on
            intervals.entity_id = fits.source_id
            and intervals.method = fits.method
            and intervals.level = fits.level
    where intervals.lower is null and fits.target_id = {{ setting('system_id') }}
)

select
    entity_id,
    'left_out' as kind,
    format(
        'The static contribution has no interval at level {}: {}',
        array_to_string(list_reverse_sort(list(distinct level)), ' or '),
        reason
    ) as detail
from missing
group by entity_id, reason
