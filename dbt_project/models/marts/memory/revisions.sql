{{ config(materialized='view') }}

select
    earlier.ended_by as build,
    earlier.input,
    earlier.entity_id,
    earlier.date,
    earlier.value as old_value,
    later.value as new_value,
    earlier.field,
    earlier.item,
    earlier.text as old_text,
    later.text as new_text
from {{ ref('stg_input_history') }} as earlier
left join {{ ref('stg_input_history') }} as later
    on
        earlier.ended_by = later.first_build
        {%- for column in ['input', 'entity_id', 'item', 'date', 'field'] %}
            and earlier.{{ column }} is not distinct from later.{{ column }}
        {%- endfor %}
where earlier.ended_by is not null
