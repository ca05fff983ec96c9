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

-- The expansion's slope is a·z² + b·z + c. From the level's z to 0, it is least at an end or at its
-- vertex.
expansions as (
    select
        *,
        z
        + (z * z - 1) * s / 6
        + (pow(z, 3) - 3 * z) * k / 24
        - (2 * pow(z, 3) - 5 * z) * s * s / 36 as quantile,
        normal_shortfall
        * (1 + z * s / 6 + (z * z - 1) * k / 24 - (2 * z * z - 1) * s * s / 36) as shortfall,
        k / 8 - s * s / 6 as a,
        s / 3 as b,
        1 - k / 8 + 5 * s * s / 36 as c,
        if(a > 0, least(greatest(-b / (2 * a), z), 0), z) as flattest,
        least(a * flattest * flattest + b * flattest + c, c) > 0 as rises
    from windows
),

standardised as (
    select *, 'gaussian' as method, z as quantile, normal_shortfall as shortfall, true as is_valid
    from windows

    union all by name

    select
        *,
        'cornish_fisher' as method,
        sd = 0 or (rises and mean + sd * quantile < median) as is_valid
    from expansions

    union all by name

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
    if(is_valid, mean + sd * quantile, null) as var,
    if(is_valid, mean + sd * least(shortfall, quantile), null) as es,
    is_valid
from standardised
