{{ config(materialized='view') }}

select
    entity_id,
    date,
    level,
    loss,
    penalty,
    case when penalty is not null then n_predictors end as n_predictors,
    gacv
from {{ fits('int_frm_fits') }}
