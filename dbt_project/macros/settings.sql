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


{#- The level of the source's distress, in a row whose `level` is the target's. -#}
{% macro source_level() -%}
    coalesce({{ setting('source_level') }}, level)
{%- endmacro %}


{#- The periods in so many months. -#}
{% macro periods_in(months) -%}
    (case {{ setting('frequency') }}
        when 'daily' then {{ 21 * months }} when 'weekly' then {{ 13 * months // 3 }} else {{ months }}
    end)
{%- endmacro %}
