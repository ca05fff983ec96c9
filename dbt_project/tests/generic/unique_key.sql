{#- The columns identify a row, and only those in `nullable` are ever null. Counting hashes is
    several times quicker than grouping tens of millions of rows by their text, and quicker again
    if 64 days share a hash, with a bit for each. A row that lacks its key sets none. -#}
{% test unique_key(model, columns, nullable=[]) %}

{%- set key = '"' ~ columns | join('", "') ~ '"' %}
{%- set day = "coalesce(date - date '0001-01-01', 0)" if 'date' in columns else '0' %}
{%- set bucket = 'hash(' ~ key | replace('"date"', day ~ ' >> 6') ~ ')' %}

{%- set lacks_key -%}
    (false {%- for column in columns if column not in nullable %} or "{{ column }}" is null{% endfor %})
{%- endset %}

with suspects as (
    select {{ bucket }} as bucket
    from {{ rows_to_test(model) }}
    group by 1
    having count(*) > bit_count(bit_or(
        (not {{ lacks_key }})::ubigint << ({{ day }} & 63)::ubigint
    ))
)

select {{ key }}
from {{ rows_to_test(model) }}
where {{ bucket }} in (select suspects.bucket from suspects)
group by all
having count(*) > 1 or bool_or({{ lacks_key }})

{% endtest %}
