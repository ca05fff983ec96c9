{#- Replace dbt-duckdb's `table` and `view`, for speed under plain dbt. Its own take half a dozen
    calls to build aside, rename and comment, and no setting turns those off. These take one
    transaction. `tailhouse build` does the same in tailhouse/dbt/materializing.py. -#}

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


{% macro replace_relation(relation, creation, name='main') %}
    {%- set existing = load_cached_relation(relation) %}
    {%- call statement(name) %}
        {%- if existing is not none %}
            drop {{ existing.type }} {{ existing }};
        {%- endif %}
        {{ creation }};
        {%- if config.get('contract').enforced %}
            {{ check_contract(relation) }};
        {%- endif %}
        {%- if config.persist_relation_docs() %}
            {#- A table with no description would be taken for an analyst's, and not replaced. #}
            comment on {{ relation.type }} {{ relation }} is {{ text_literal(model.description or 'A mart.') }};
            {%- for column in model.columns.values() %}
                comment on column {{ relation }}."{{ column.name }}" is {{ text_literal(column.description) }};
            {%- endfor %}
        {%- endif %}
    {%- endcall %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {%- do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
{% endmacro %}
