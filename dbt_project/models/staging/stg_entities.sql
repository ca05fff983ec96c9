select entity_id, name, kind, country, region, sector, currency, covariates
from {{ source('study', 'entities') }}
