{#- The four columns that name one network on one date. -#}
{% macro network_key(table=none) -%}
    {%- for column in ['network', 'level', 'sample', 'date'] -%}
        {{ table ~ '.' if table }}{{ column }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{#- A join on those columns. Any that does not apply, such as a static network's date, is null. -#}
{% macro same_network(one, other) -%}
    {{ one }}.network = {{ other }}.network
    {%- for column in ['level', 'sample', 'date'] %}
        and {{ one }}.{{ column }} is not distinct from {{ other }}.{{ column }}
    {%- endfor -%}
{%- endmacro %}


{#- Pearson's correlation, or null where either side varies by rounding alone. -#}
{% macro correlation(x, y, scale) -%}
    case
        when least(stddev_pop({{ x }}), stddev_pop({{ y }})) > 1e-12 * {{ scale }}
            then greatest(-1, least(1, corr({{ x }}, {{ y }})))
    end
{%- endmacro %}
