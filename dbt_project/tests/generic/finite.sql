{#- No column of a mart holds NaN or an infinity. DuckDB's NaN passes both not_null and `>`.
    It is the greatest of all numbers, and one comparison a row is far quicker than many. -#}
{% test finite(model) %}

select *
from {{ rows_to_test(model) }}
where not isfinite(greatest(
    0
    {%- if execute %}
        {%- for column in graph.nodes['model.tailhouse.' ~ model.identifier].columns.values() if column.data_type == 'double' %}
            , abs("{{ column.name }}")
        {%- endfor %}
    {%- endif %}
))

{% endtest %}
