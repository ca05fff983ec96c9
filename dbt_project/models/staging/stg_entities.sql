select entity_id, name, kind, country, region, sector, currency, capital_ratio, covariates
from {{ source('study', 'entities') }}
