select * from {{ source('study', 'input_history') }}
