select scenario, entity_id, loss from {{ source('study', 'scenarios') }}
