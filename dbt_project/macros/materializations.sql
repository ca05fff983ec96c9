{#- dbt's own materializations take half a dozen calls to build aside, rename and comment, which
    is a large part of a small build. DuckDB can do it all in one transaction. -#}

{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {%- set table = this.incorporate(type='table') %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}

    {%- if model.language == 'python' %}
        {#- Python writes through a cursor of its own, outside the transaction. -#}
        {%- set draft = make_intermediate_relation(table) %}
        {%- do drop_relation_if_exists(load_cached_relation(draft)) %}
        {%- call statement('main', language='python', auto_begin=false) -%}
            {{ py_write_table(false, draft, compiled_code, table_options='') }}
        {%- endcall %}
        {%- do replace_relation(table, 'alter table ' ~ draft ~ ' rename to ' ~ table.identifier, 'swap') %}
    {%- else %}
        {%- do replace_relation(table, 'create table ' ~ table ~ ' as (\n' ~ compiled_code ~ '\n)') %}
    {%- endif %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}


{% materialization view, adapter='duckdb' %}
    {%- set view = this.incorporate(type='view') %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {%- do replace_relation(view, 'create view ' ~ view ~ ' as (\n' ~ compiled_code ~ '\n)') %}
    {{ return({'relations': [view]}) }}
{% endmaterialization %}


{#- A Python model has deleted its stale fits, or its whole table, and returns the rows to add.
    They stream straight in, where dbt's own materialization would write them twice. -#}
{% materialization incremental, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {%- if model.language == 'sql' %}
        {{ return(dbt.materialization_incremental_duckdb()) }}
    {%- endif %}
    {%- set table = this.incorporate(type='table') %}
    {%- set existing = load_cached_relation(table) %}
    {%- do drop_relation_if_exists(existing if existing and existing.is_view else none) %}
    {%- call statement('main', language='python', auto_begin=false) -%}
{{ compiled_code }}

def materialize(rows, cursor):
    cursor.register("no_fits", rows.schema.empty_table())
    cursor.execute({{ ('create table if not exists ' ~ table ~ ' as from no_fits') | tojson }})
    cursor.register("new_fits", rows)
    cursor.execute({{ ('insert into ' ~ table ~ ' from new_fits') | tojson }})
    cursor.close()
    {%- endcall %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}


{% macro replace_relation(relation, creation, name='main') %}
    {%- set existing = load_cached_relation(relation) %}
    {%- call statement(name) %}
        {%- if existing is not none %}
            drop {{ existing.type }} {{ existing }};
        {%- endif %}
        {{ creation }};
        {%- if config.persist_relation_docs() %}
            comment on {{ relation.type }} {{ relation }} is {{ text_literal(model.description) }};
            {%- for column in model.columns.values() %}
                comment on column {{ relation }}."{{ column.name }}" is {{ text_literal(column.description) }};
            {%- endfor %}
        {%- endif %}
    {%- endcall %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {%- do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
{% endmacro %}
