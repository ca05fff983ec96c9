{#- No row makes any of the conditions false. Null is unknown, and passes. -#}
{% test rules(model, hold) %}

select *
from {{ rows_to_test(model) }}
where not ({{ hold | join(') or not (') }})

{% endtest %}
