{#- The rows of a model that stores fits, without its notes or the columns that it keeps them by. -#}
{% macro fits(model) -%}
    (select * exclude (note, fit_key, fitted_at) from {{ ref(model) }} where note is null)
{%- endmacro %}


{#- Every model that stores fits: the methods' own, and those that run on any network. -#}
{% macro models_of_fits() %}
    {%- set own = var('registry').methods | map(attribute='fits', default=[]) | sum(start=[]) %}
    {{- return(own | unique | list + ['int_centralities', 'int_debtrank_stages']) -}}
{% endmacro %}


{#- The rows of every model that the registry says fills a shared table. A column that one model
    lacks is null. -#}
{% macro union_of(table) -%}
    {%- set fills = var('registry').methods | map(attribute='fills', default={}) -%}
    (
        {%- for model in fills | map(attribute=table) | select | unique %}
            select * from {{ fits(model) if model in models_of_fits() else ref(model) }}
            {{ 'union all by name' if not loop.last }}
        {%- endfor %}
    )
{%- endmacro %}


{#- An aggregate: of a group's samples, the one that speaks for it. -#}
{% macro preferred_sample() -%}
    arg_min(sample, list_position({{ var('registry').samples | list }}, sample))
{%- endmacro %}


{#- The names of the methods' networks whose weights are money, as a list. -#}
{% macro networks_of_amounts() %}
    {%- set names = [] %}
    {%- for entry in var('registry').methods if entry.networks %}
        {%- for name, network in entry.networks.items() if network.holds_amounts %}
            {%- do names.append(name | replace('{method}', entry.method)) %}
        {%- endfor %}
    {%- endfor %}
    {{- return(names) -}}
{% endmacro %}


{#- Each row of the named steps as a note: a `reason` of tailhouse/reasons.py, with its figures. -#}
{% macro notes_of(steps) -%}
    {%- for step in steps %}
        select to_json({{ step }})::varchar as note from {{ step }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
