{{ config(materialized='incremental', full_refresh=false) }}

-- Built last, so that `seconds` covers the fits.
-- depends_on: {{ ref('data_issues') }}
-- depends_on: {{ ref('covar_means') }}
-- depends_on: {{ ref('entity_scores') }}
-- depends_on: {{ ref('systemic_indices') }}

select
    timezone('UTC', request.started_at) as built_at,
    settings.version,
    settings.format_version,
    settings.settings_json::json as settings,
    settings.input_hashes::json as input_hashes,
    epoch(now()) - epoch(request.started_at) as seconds
from {{ ref('stg_request') }} as request
cross join {{ ref('stg_settings') }} as settings
{% if is_incremental() %}
    where built_at not in (select earlier.built_at from {{ this }} as earlier)
{% endif %}
