{#- All the checks of one table, as one node. It gives a row for each fault, with its name.

    `key` identifies a row, and only its `nullable` columns are ever null. No row makes one of the
    `rules` false; null is unknown, and passes. No column holds NaN or an infinity.

    With `by_date`, `dbt build` leaves out the rows that an earlier one passed. `dbt test` reads all. -#}
{% test sound(model, key=[], nullable=[], rules=[], by_date=false) %}

{%- set watermark = ref('int_watermark') if by_date %}
{%- set is_partial = by_date and execute and flags.WHICH == 'build' %}
{%- set columns = graph.nodes['model.tailhouse.' ~ model.identifier].columns.values() if execute else [] %}

with tested as not materialized (
    select * from {{ model }}
    where {{ after_watermark(watermark) if is_partial else 'true' }}
),

faults as (
    select
        case
            {#- DuckDB's NaN is the greatest of all numbers, and one comparison is quicker than many. #}
            when not isfinite(greatest(
                0 {%- for column in columns if column.data_type == 'double' %}, abs("{{ column.name }}"){% endfor %}
            )) then 'a figure is not finite'
            {%- for column in key if column not in nullable %}
                when "{{ column }}" is null then '{{ column }} is null'
            {%- endfor %}
            {%- for rule in rules %}
                when not ({{ rule }}) then {{ text_literal('not ' ~ rule) }}
            {%- endfor %}
        end as fault
    from tested
)

select fault from faults where fault is not null

{%- if key %}
    {#- Counting hashes is several times quicker than grouping millions of rows by their text, and
        quicker again if 64 days share a hash, with a bit for each. -#}
    {%- set names = '"' ~ key | join('", "') ~ '"' %}
    {%- set day = "coalesce(date - date '0001-01-01', 0)" if 'date' in key else '0' %}
    {%- set bucket = 'hash(' ~ names | replace('"date"', day ~ ' >> 6') ~ ')' %}

    union all

    select 'the key repeats' from tested
    where {{ bucket }} in (
        select {{ bucket }} from tested
        group by 1
        having count(*) > bit_count(bit_or(1::ubigint << ({{ day }} & 63)::ubigint))
    )
    group by {{ names }}
    having count(*) > 1
{%- endif %}

{% endtest %}
