with pair_bounds as (
    select
        date,
        country,
        layer,
        if({{ setting('cds.pairs') }} = 'min', min(shared_intensity), median(shared_intensity))
            as shared
    from {{ ref('int_cds_pairs') }}
    group by date, country, layer
),

everyone as (
    select date, min(intensity) as lowest, count_if(is_sovereign) as sovereigns
    from {{ ref('int_cds_members') }}
    group by date
),

countries as (
    select
        date,
        country,
        min(intensity) filter (where is_sovereign) as sovereign,
        min(intensity) filter (where not is_sovereign) as safest_bank
    from {{ ref('int_cds_members') }}
    where is_decomposed
    group by date, country
),

-- Each layer's top is at least that of the layer below. With one sovereign, everyone is that
-- country, so the common layer is empty. Any other layer without a pair leaves the split unknown.
stacked as (
    select
        countries.*,
        common.shared as common_shared,
        joint.shared as joint_shared,
        financial.shared as financial_shared,
        joint_shared + financial_shared is not null
        and (common_shared is not null or everyone.sovereigns = 1) as is_measured,
        least(coalesce(common_shared, 0), everyone.lowest) as common_top,
        greatest(
            common_top, least(coalesce(joint_shared, 0), countries.sovereign, countries.safest_bank)
        ) as joint_top,
        greatest(joint_top, least(coalesce(financial_shared, 0), countries.safest_bank))
            as financial_top
    from countries
    inner join everyone on countries.date = everyone.date
    left join pair_bounds as common on countries.date = common.date and common.layer = 'common'
    {%- for layer in ['joint', 'financial'] %}
        left join pair_bounds as {{ layer }}
            on
                countries.date = {{ layer }}.date
                and countries.country = {{ layer }}.country
                and {{ layer }}.layer = '{{ layer }}'
    {%- endfor %}
)

select
    date,
    country,
    common_top,
    joint_top,
    financial_top,
    is_measured,
    case
        when common_shared is null then 'no_pair'
        when common_top = common_shared then 'correlation'
        else 'safest_name'
    end as common_bound,
    case
        when joint_shared is null then 'no_pair'
        when joint_top = joint_shared then 'correlation'
        when joint_top > joint_shared then 'layer_below'
        when joint_top = sovereign then 'sovereign'
        else 'safest_bank'
    end as joint_bound,
    case
        when financial_shared is null then 'no_pair'
        when financial_top = financial_shared then 'correlation'
        when financial_top > financial_shared then 'layer_below'
        else 'safest_bank'
    end as financial_bound
from stacked
