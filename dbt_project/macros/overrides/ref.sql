{#- Replaces dbt's `ref`, to leave out the catalog's name; no setting of dbt-duckdb does that. DuckDB
    names the catalog after the file, and a view stores the names that it reads. So with dbt's own,
    every view would break when the file is renamed, as each build's swap does. -#}
{% macro ref() %}
    {{- return(builtins.ref(*varargs, **kwargs).include(database=false)) -}}
{% endmacro %}
