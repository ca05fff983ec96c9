{{ config(materialized='view') }}

with headline as (
    select
        {{ preferred_sample() }} as sample,
        list_first({{ setting('levels') }}) as level
    from {{ ref('int_nnqr_indices') }}
)

select
    unnest(['nnqr', 'nnqr_adjusted']) as network,
    effects.level,
    effects.sample,
    effects.date,
    effects.source_id,
    effects.target_id,
    unnest([effects.effect, effects.source_distress * effects.target_distress * effects.effect])
        as weight
from {{ ref('int_nnqr_effects') }} as effects
inner join headline on effects.sample = headline.sample and effects.level = headline.level
