{#- The columns identify a row, and only those in `nullable` are ever null. Counting hashes
    is several times quicker than grouping tens of millions of rows by their text. -#}
{% test unique_key(model, columns, nullable=[]) %}

{%- set key = '"' ~ columns | join('", "') ~ '"' %}

with suspects as (
    select hash({{ key }}) as key_hash
    from {{ model }}
    group by key_hash
    having count(*) > 1
)

select {{ key }}
from {{ model }}
where hash({{ key }}) in (select suspects.key_hash from suspects)
group by all
having count(*) > 1

union all

select {{ key }}
from {{ model }}
where
    false
    {%- for column in columns if column not in nullable %}
        or "{{ column }}" is null
    {%- endfor %}

{% endtest %}
