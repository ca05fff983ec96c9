with coefficients as (
    select
        *,
        count(*) over (partition by level, method, sample, horizon) as terms
    from {{ ref('int_forward_fits') }}
),

fitted as (
    select
        predictors.entity_id,
        (predictors.quarter + to_months(3 * coefficients.horizon))::date as quarter,
        coefficients.horizon,
        predictors.level,
        predictors.method,
        predictors.sample,
        sum(coefficients.estimate * predictors.value) as forward_delta_covar
    from {{ ref('int_forward_predictors') }} as predictors
    inner join coefficients using (level, method, sample, term)
    group by all
    having count(*) = min(coefficients.terms)
),

-- A quarter after an exit gets no figure; one after the study's end does, for those still quoted.
lives as (
    select
        entity_id,
        if(last_date = max(last_date) over (), date '9999-12-31', last_date) as last_date
    from {{ ref('entities') }}
    where entity_id in (select lived.entity_id from {{ ref('int_listed_periods') }} as lived)
),

realised as (
    select * from {{ ref('int_forward_predictors') }}
    where term = 'delta_covar'
)

select
    fitted.*,
    realised.value as realised_delta_covar
from fitted
left join realised using (entity_id, level, method, sample, quarter)
inner join lives on fitted.entity_id = lives.entity_id and fitted.quarter <= lives.last_date
