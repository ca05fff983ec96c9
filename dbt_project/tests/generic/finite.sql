{#- No column of a mart holds NaN or an infinity. DuckDB's NaN passes both not_null and `>`. -#}
{% test finite(model) %}

select *
from {{ rows_to_test(model) }}
where
    false
    {%- if execute %}
        {%- for column in graph.nodes['model.tailhouse.' ~ model.identifier].columns.values() if column.data_type == 'double' %}
            or not isfinite("{{ column.name }}")
        {%- endfor %}
    {%- endif %}

{% endtest %}
