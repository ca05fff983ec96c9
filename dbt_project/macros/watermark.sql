{#- True for each row, with a `date` and a `sample`, that the inputs may have changed since the last
    complete run. A dated model makes only these, after `delete_changed_rows` as its pre-hook. So no
    row of one may depend on the inputs of a much later date: `int_watermark` gives the margin.

    A network is of the `full` sample only until its first forecast, so with `is_network` those rows
    always count. -#}
{% macro changed(is_network=false) -%}
    {%- set watermark = ref('int_watermark') -%}
    {{ after_watermark(watermark, is_network) if is_incremental() else 'true' }}
{%- endmacro %}


{% macro delete_changed_rows(is_network=false) -%}
    {%- if is_incremental() -%}
        delete from {{ this }} where {{ changed(is_network) }}
    {%- endif -%}
{%- endmacro %}


{#- The date is written into the SQL, so that DuckDB can skip the blocks of earlier rows. -#}
{% macro after_watermark(watermark, is_network=false) -%}
    {%- set rows = run_query('select changed_since::varchar, has_full_changed from ' ~ watermark) -%}
    {%- set row = rows[0] if rows | length else ['0001-01-01', true] -%}
    (
        date is null or date >= date '{{ row[0] }}'
        {%- if row[1] or is_network %} or sample is not distinct from 'full'{% endif %}
    )
{%- endmacro %}


{#- The `on-run-end` hook. Once every table has been made, the next run starts from this one. -#}
{% macro complete_watermark(results) -%}
    {%- if execute and flags.WHICH in ('run', 'build') %}
        {%- set made = results | selectattr('status', 'eq', 'success') | map(attribute='node.unique_id') | list %}
        {%- set tables = graph.nodes.values()
            | selectattr('package_name', 'eq', 'tailhouse')
            | selectattr('resource_type', 'eq', 'model')
            | rejectattr('config.materialized', 'eq', 'view') %}
        {%- set failures = results | selectattr('status', 'in', ['error', 'fail']) | list %}
        {%- if not failures and not tables | rejectattr('unique_id', 'in', made) | list %}
            update main_raw.watermark set is_complete = true
        {%- endif %}
    {%- endif %}
{%- endmacro %}
