{#- Fails unless the relation has the columns and types of its YAML, in that order. dbt's own check
    takes two more round trips for each mart; this one joins the transaction that makes it. -#}
{% macro check_contract(relation) -%}
    with promised as (
        select string_agg(column_name || ' ' || column_type, ', ') as columns
        from (
            describe select
            {%- for column in model.columns.values() %}
                null::{{ column.data_type }} as "{{ column.name }}"{{ ',' if not loop.last }}
            {%- endfor %}
        )
    ),

    made as (select string_agg(column_name || ' ' || column_type, ', ') as columns from (describe {{ relation }}))

    select error('It breaks its contract: it has (' || made.columns || '), not (' || promised.columns || ')')
    from made, promised
    where made.columns != promised.columns
{%- endmacro %}
