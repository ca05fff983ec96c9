{#- The rows of an incremental Python model, without the columns that it remembers them by. -#}
{% macro fits(model) -%}
    (select * exclude (fit_key, fitted_at) from {{ ref(model) }})
{%- endmacro %}


{#- The last date that `full` and static fits have seen. -#}
{% macro fitted_to() -%}
    (select full_fit.fitted_to from {{ ref('int_full_fit') }} as full_fit)
{%- endmacro %}


{#- Where CoVaR holds a source: at a method's own VaRs and medians, unless `distress_var` differs. -#}
{% macro distress_points(model) -%}
    select entity_id, date, level, sample, var as value
    from {{ ref(model) }}
    where sample != 'full' or {{ setting('distress_var') }} = 'model'
    union all by name
    select * from {{ ref('int_distress_cornish_fisher') }}
{%- endmacro %}


{#- One row for each task whose fits are stored, in any incremental Python model. -#}
{% macro stored_tasks() -%}
    select null::ubigint as fit_key, null::timestamp as fitted_at where false
    {%- if execute %}
        {%- set tables = "select schema_name, table_name from duckdb_columns() "
            ~ "where schema_name = 'main_intermediate' and column_name = 'fit_key' "
            ~ "and table_oid in (select table_oid from duckdb_tables())" %}
        {%- for schema, table in run_query(tables) %}
            union all
            select distinct fit_key, fitted_at from {{ schema }}.{{ adapter.quote(table) }}
        {%- endfor %}
    {%- endif %}
{%- endmacro %}
