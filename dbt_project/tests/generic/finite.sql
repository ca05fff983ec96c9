{#- No column holds NaN or an infinity. DuckDB's NaN passes both not_null and `>`. -#}
{% test finite(model) %}

select *
from {{ model }}
where
    false
    {%- if execute %}
        {%- for column in adapter.get_columns_in_relation(model.include(database=true)) if column.is_float() %}
            or not isfinite("{{ column.name }}")
        {%- endfor %}
    {%- endif %}

{% endtest %}
