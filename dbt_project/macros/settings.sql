{#- One validated setting, as a scalar. Python models read the same row. -#}
{% macro setting(name) -%}
    (select "{{ name }}" from {{ ref('stg_settings') }})
{%- endmacro %}


{#- The items of a list setting, as the rows of a subquery. -#}
{% macro each_setting(name, alias) -%}
    (select unnest("{{ name }}") as "{{ alias }}" from {{ ref('stg_settings') }})
{%- endmacro %}


{% macro within_study_dates(date) -%}
    {{ date }} between coalesce({{ setting('start_date') }}, {{ date }})
    and coalesce({{ setting('end_date') }}, {{ date }})
{%- endmacro %}


{#- The given text as a SQL string, whatever it holds. -#}
{% macro text_literal(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}


{#- The level of the source's distress, in a row whose `level` is the target's. Distress at or below
    the VaR stays at 5%, as in Options.source_level_of. `named_by` is the field of the registry that
    the row's `method` holds. -#}
{% macro source_level(row=none, named_by='method') -%}
    {%- set prefix = row ~ '.' if row else '' %}
    {%- set entries = var('registry').methods | selectattr('distress', 'eq', 'at_or_below') -%}
    coalesce({{ setting('source_level') }}, case
        when list_contains({{ entries | map(attribute=named_by) | list }}, {{ prefix }}method)
            then greatest({{ prefix }}level, 0.05)
        else {{ prefix }}level
    end)
{%- endmacro %}


{#- The periods in so many months. -#}
{% macro periods_in(months) -%}
    (case {{ setting('frequency') }}
        when 'daily' then {{ 21 * months }} when 'weekly' then {{ 13 * months // 3 }} else {{ months }}
    end)
{%- endmacro %}
