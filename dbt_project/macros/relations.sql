{#- These replace dbt's `ref` and `source`, to leave out the catalog's name; no setting of dbt-duckdb
    does that. DuckDB names the catalog after the file, and a view stores the names that it reads.
    So with dbt's own, every view would break when the file is renamed. -#}
{% macro ref() %}
    {{- return(builtins.ref(*varargs, **kwargs).include(database=false)) -}}
{% endmacro %}


{% macro source(source_name, table_name) %}
    {%- set relation = builtins.source(source_name, table_name) %}
    {{- return(relation.include(database=relation.database != target.database)) -}}
{% endmacro %}


{#- The `on-run-start` hook. dbt keeps a table until its successor is whole, so the file would grow
    by all that an update remakes. `tailhouse build` works in a copy, and can free that room first. -#}
{% macro drop_tables_to_remake() -%}
    {%- if execute and target.name == 'loaded' and flags.WHICH == 'build' %}
        {%- set drops = [] %}
        {%- for node in graph.nodes.values() if node.unique_id in selected_resources
            and node.package_name == 'tailhouse' and node.config.materialized == 'table' %}
            {%- set relation = adapter.get_relation(node.database, node.schema, node.alias) %}
            {%- if relation and relation.is_table %}
                {%- do drops.append('drop table ' ~ relation ~ ';') %}
                {%- do adapter.cache_dropped(relation) %}
            {%- endif %}
        {%- endfor %}
        {{- drops | join }} checkpoint
    {%- endif %}
{%- endmacro %}
