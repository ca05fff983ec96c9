{{ config(materialized='incremental', full_refresh=false, on_schema_change='append_new_columns') }}

-- Built last, so that `seconds` and the counts cover the fits.
-- depends_on: {{ ref('data_issues') }}
-- depends_on: {{ ref('covar_means') }}
-- depends_on: {{ ref('published_figures') }}

with request as (
    select timezone('UTC', started_at) as built_at, number, label from {{ ref('stg_request') }}
),

tasks as (
    {%- for model in models_of_fits() %}
        select distinct fit_key, fitted_at from {{ ref(model) }}
        where fit_key != 0
        {{ 'union all' if not loop.last }}
    {%- endfor %}
),

counts as (
    select
        count(*) filter (where tasks.fitted_at >= request.built_at) as tasks_fitted,
        count(*) - tasks_fitted as tasks_kept
    from tasks
    cross join request
)

select
    request.built_at,
    settings.version,
    settings.format_version,
    settings.settings_json::json as settings,
    settings.input_hashes::json as input_hashes,
    epoch(now()) - epoch(request.built_at) as seconds,
    {{ fitted_to() }} as fitted_to,
    counts.tasks_fitted,
    counts.tasks_kept,
    request.number,
    request.label,
    settings.code_version
from request
cross join counts
cross join {{ ref('stg_settings') }} as settings
{% if is_incremental() %}
    where request.built_at not in (select earlier.built_at from {{ this }} as earlier)
{% endif %}
