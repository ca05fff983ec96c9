with levels as (
    select
        level,
        normal_quantile(level) as z,
        -exp(-z * z / 2) / sqrt(2 * pi()) / level as normal_shortfall
    from {{ each_setting('var_levels', 'level') }}
),

-- A flat window has no shape, and needs none: its sd is 0.
windows as (
    select
        moments.*,
        levels.*,
        coalesce(moments.skewness, 0) as s,
        coalesce(moments.excess_kurtosis, 0) as k
    from {{ ref('int_window_moments') }} as moments
    cross join levels
),

standardised as (
    select *, 'gaussian' as method, z as quantile, normal_shortfall as shortfall, true as is_valid
    from windows

    union all

    select
        *,
        'cornish_fisher' as method,
        z
        + (z * z - 1) * s / 6
        + (pow(z, 3) - 3 * z) * k / 24
        - (2 * pow(z, 3) - 5 * z) * s * s / 36 as quantile,
        normal_shortfall
        * (1 + z * s / 6 + (z * z - 1) * k / 24 - (2 * z * z - 1) * s * s / 36) as shortfall,
        1 + z * s / 3 + (z * z - 1) * k / 8 - (6 * z * z - 5) * s * s / 36 > 0 as is_valid
    from windows

    union all

    select windows.*, 'monte_carlo' as method, tails.quantile, tails.shortfall, true as is_valid
    from windows
    inner join {{ ref('int_simulated_tails') }} as tails
        on windows.level = tails.level and windows.student_df is not distinct from tails.student_df
)

select
    entity_id,
    date,
    level,
    method,
    sample,
    mean + sd * quantile as var,
    mean + sd * least(shortfall, quantile) as es,
    is_valid
from standardised
