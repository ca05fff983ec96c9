-- Summing in a fixed order gives the same bits on any number of threads.
{% for score, own, other in [('sfi', 'target', 'source'), ('shi', 'source', 'target')] %}
    select
        '{{ score }}' as measure,
        'nnqr' as method,
        sample,
        level,
        date,
        {{ own }}_id as entity_id,
        list_sum(list_sort(list({{ other }}_distress * effect))) as value
    from {{ ref('int_nnqr_effects') }}
    group by all
    {{ 'union all' if not loop.last }}
{% endfor %}
