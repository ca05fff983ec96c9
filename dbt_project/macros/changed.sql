{#- True for each row, with a `date` and a `sample`, that the update under way may have changed.
    tailhouse/dbt/changes.py sets the variables. Without them it is true for all.

    A table that gives this as `meta.remade_where` has only those rows deleted and made again. So
    none of its rows, nor any row of a view that it reads, may depend on a later year's. -#}
{% macro changed() -%}
    (
        getvariable('changed_since') is null
        or coalesce(date, date '9999-12-31') >= getvariable('changed_since')
        or (getvariable('full_changed') and sample = 'full')
    )
{%- endmacro %}


{#- What a data test reads. With `meta.tested_by_date`, the rest passed it in an earlier build. -#}
{% macro rows_to_test(model) -%}
    {%- if execute and graph.nodes['model.tailhouse.' ~ model.identifier].config.meta.tested_by_date -%}
        (select * from {{ model }} where {{ changed() }})
    {%- else -%}
        {{ model }}
    {%- endif -%}
{%- endmacro %}
