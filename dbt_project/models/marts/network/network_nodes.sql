{{ config(materialized='view') }}

select
    degrees.*,
    measures.eigenvector,
    measures.pagerank,
    measures.debtrank,
    measures.louvain,
    measures.infomap,
    {{ network_fitted_to('degrees') }}
from {{ ref('int_network_degrees') }} as degrees
left join {{ ref('int_centralities') }} as measures
    on {{ same_network('degrees', 'measures') }} and degrees.entity_id = measures.entity_id
