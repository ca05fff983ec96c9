{#- For a Python model that has deleted its stale fits, or its whole table, and returns the rows to
    add. They stream straight in, where dbt's `incremental` would write them twice. -#}
{% materialization fits, adapter='duckdb', supported_languages=['python'] %}
    {%- set table = this.incorporate(type='table') %}
    {%- set existing = load_cached_relation(table) %}
    {%- if existing and (existing.is_view or should_full_refresh()) %}
        {%- do drop_relation_if_exists(existing) %}
    {%- endif %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {%- if pre_hooks %}
        {#- Python writes through a cursor of its own, which sees only what is committed. #}
        {% call statement('begin') %}select 1{% endcall %}
        {{ run_hooks(pre_hooks, inside_transaction=true) }}
        {% do adapter.commit() %}
    {%- endif %}
    {%- call statement('main', language='python', auto_begin=false) -%}
{{ compiled_code }}

def materialize(rows, cursor):
    cursor.register("no_fits", rows.schema.empty_table())
    cursor.execute({{ ('create table if not exists ' ~ table ~ ' as from no_fits') | tojson }})
    cursor.register("new_fits", rows)
    cursor.execute({{ ('insert into ' ~ table ~ ' from new_fits') | tojson }})
    cursor.close()
    {%- endcall %}
    {%- if post_hooks %}
        {% call statement('begin') %}select 1{% endcall %}
        {{ run_hooks(post_hooks, inside_transaction=true) }}
        {% do adapter.commit() %}
    {%- endif %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}
