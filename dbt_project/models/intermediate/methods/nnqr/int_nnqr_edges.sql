{{ config(materialized='view') }}

with headline as (
    select {{ preferred_sample() }} as sample from {{ ref('int_nnqr_indices') }}
)

{% for network, weight in [('nnqr', 'effect'), ('nnqr_adjusted', 'adjusted_effect')] %}
    select
        '{{ network }}' as network,
        level,
        sample,
        date,
        source_id,
        entity_id as target_id,
        {{ weight }} as weight
    from {{ ref('int_nnqr_fits') }}
    where source_id is not null and sample = (select headline.sample from headline)
    {{ 'union all' if not loop.last }}
{% endfor %}
