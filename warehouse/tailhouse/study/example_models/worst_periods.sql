-- A model of your own, which may `ref` any mart: tailhouse build STUDY --models STUDY/models
select
    entity_id,
    arg_min(date, period_return) as date,
    min(period_return) as worst_return
from {{ ref('returns') }}
group by entity_id
