with settings as (
    select * from {{ ref('stg_settings') }}
),

-- A run of them, such as the zeros after a default, is one issue.
bad_spreads as (
    select
        spreads.file,
        spreads.series_id as entity_id,
        min(spreads.date) as date,
        'non_positive_spread' as kind,
        format('On {} date(s) from this one, a spread of 0 or less counts as missing.', count(*))
            as detail
    from {{ ref('stg_cds') }} as spreads
    asof left join {{ ref('int_cds_quotes') }} as before
        on spreads.series_id = before.entity_id and spreads.date > before.date
    where spreads.value <= 0 and {{ within_study_dates('spreads.date') }}
    group by spreads.file, spreads.series_id, before.date
),

days as (
    select distinct day, date from {{ ref('int_cds_quotes') }}
),

gaps as (
    select
        quotes.file,
        quotes.entity_id,
        days.date,
        if(quotes.gap_after <= settings.max_gap, 'filled', 'gap') as kind,
        format(
            'No spread on {} date(s); the last one is {}carried forward.',
            quotes.gap_after,
            if(kind = 'gap', 'not ', '')
        ) as detail
    from {{ ref('int_cds_quotes') }} as quotes
    inner join days on quotes.day + 1 = days.day
    cross join settings
    where quotes.gap_after > 0
),

names as (
    select
        spreads.entity_id,
        spreads.kind,
        spreads.country,
        count(intensities.common) > 0 as is_decomposed,
        count_if(spreads.kind = 'sovereign') over at_home as sovereigns,
        count_if(spreads.kind = 'institution') over at_home as banks
    from {{ ref('int_cds_spreads') }} as spreads
    inner join {{ ref('cds_intensities') }} as intensities using (entity_id, date)
    where spreads.kind != 'system'
    group by spreads.entity_id, spreads.kind, spreads.country
    window at_home as (partition by spreads.country)
),

whole as (
    select
        names.entity_id,
        'left_out' as kind,
        'Its CDS intensity is not decomposed: '
        || case
            when names.country is null then 'entities gives it no country.'
            when names.sovereigns = 0 then 'its country has no entity of kind sovereign with CDS.'
            when names.banks < 2 then 'its country has fewer than two banks with CDS.'
            else format(
                'it, its sovereign and two banks need {} periods in a row (cds.window).',
                settings."cds.window"
            )
        end as detail
    from names
    cross join settings
    where not names.is_decomposed
),

unlinked as (
    select
        names.entity_id,
        'left_out' as kind,
        format(
            'It is not in {}, which needs {} changes in a row (cds.network_window).',
            networks.network,
            settings."cds.network_window"
        ) as detail
    from names
    cross join settings
    inner join (values ('cds_raw'), ('cds_idiosyncratic')) as networks (network)
        on networks.network = 'cds_raw' or names.is_decomposed
    anti join {{ ref('int_cds_nodes') }} as nodes
        on names.entity_id = nodes.entity_id and networks.network = nodes.network
    where names.kind = 'institution'
),

frozen as (
    select
        entity_id,
        min(date) as date,
        'frozen_spread' as kind,
        format('In {} window(s) its spread never varies, so its pairs are skipped.', count(*))
            as detail
    from {{ ref('int_cds_members') }}
    where ranks is null
    group by entity_id
),

bounds as (
    select
        date,
        country,
        unnest(['common', 'joint', 'financial']) as layer,
        unnest([common_bound, joint_bound, financial_bound]) as bound
    from {{ ref('int_cds_layers') }}
),

unmeasured as (
    select
        min(date) as date,
        'unmeasured_layer' as kind,
        format(
            'On {} date(s), no pair of varying spreads measures the {} layer of {}. It is 0 there, '
            || 'and its risk counts in the next layer.',
            count(*),
            layer,
            country
        ) as detail
    from bounds
    where bound = 'no_pair'
    group by country, layer
),

of_the_split as (
    select * from gaps
    union all by name
    select * from whole
    union all by name
    select * from unlinked
    union all by name
    select * from frozen
    union all by name
    select * from unmeasured
)

select * from bad_spreads
union all by name
select * from of_the_split
