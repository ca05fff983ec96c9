select file, entity_id, date, kind, detail from {{ source('study', 'findings') }}
