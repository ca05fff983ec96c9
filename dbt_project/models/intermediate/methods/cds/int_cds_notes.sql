-- A run of them, such as the zeros after a default, is one note.
with bad_spreads as (
    select
        spreads.file,
        spreads.series_id as entity_id,
        min(spreads.date) as date,
        'bad_spreads' as reason,
        count(*) as dates
    from {{ ref('stg_cds') }} as spreads
    asof left join {{ ref('int_cds_quotes') }} as before
        on spreads.series_id = before.entity_id and spreads.date > before.date
    where spreads.value <= 0 and {{ within_study_dates('spreads.date') }}
    group by spreads.file, spreads.series_id, before.date
),

gaps as (
    select distinct
        quotes.file,
        quotes.entity_id,
        days.date,
        if(quotes.gap_after <= {{ setting('max_gap') }}, 'spread_carried', 'spread_gap') as reason,
        quotes.gap_after as dates
    from {{ ref('int_cds_quotes') }} as quotes
    inner join {{ ref('int_cds_quotes') }} as days on quotes.day + 1 = days.day
    where quotes.gap_after > 0
),

names as (
    select
        spreads.entity_id,
        spreads.kind,
        case
            when count(intensities.common) > 0 then null
            when spreads.country is null then 'no_country'
            when count_if(spreads.kind = 'sovereign') over at_home = 0 then 'no_sovereign'
            when count_if(spreads.kind = 'institution') over at_home < 2 then 'too_few_banks'
            else 'no_cds_window'
        end as reason
    from {{ ref('int_cds_spreads') }} as spreads
    inner join {{ ref('int_cds_intensities') }} as intensities using (entity_id, date)
    where spreads.kind != 'system'
    group by spreads.entity_id, spreads.kind, spreads.country
    window at_home as (partition by spreads.country)
),

whole as (
    select entity_id, reason from names
    where
        reason is not null
        and entity_id not in (
            select members.entity_id from {{ ref('int_cds_members') }} as members
            where members.is_decomposed
        )
),

limited as (
    select 'cds_network_limited' as reason, count(*) as names
    from names
    where kind = 'institution'
    having count(*) > {{ setting('cds.network_limit') }}
),

unlinked as (
    select names.entity_id, 'not_in_cds_network' as reason, networks.network
    from names
    inner join (values ('cds_raw'), ('cds_idiosyncratic')) as networks (network)
        on networks.network = 'cds_raw' or names.reason is null
    anti join {{ ref('int_cds_nodes') }} as nodes
        on names.entity_id = nodes.entity_id and networks.network = nodes.network
    where names.kind = 'institution' and not exists (select 1 from limited)
),

frozen as (
    select entity_id, min(date) as date, 'frozen_spread' as reason, count(*) as windows
    from {{ ref('int_cds_members') }}
    where ranks is null
    group by entity_id
),

unmeasured as (
    select min(date) as date, 'unmeasured_layer' as reason, count(*) as dates, layer, country
    from {{ ref('int_cds_layers') }}
    unpivot (
        bound for layer in (
            common_bound as common, joint_bound as joint, financial_bound as financial
        )
    )
    where bound = 'no_pair' and not is_measured
    group by country, layer
)

{{ notes_of(['bad_spreads', 'gaps', 'whole', 'limited', 'unlinked', 'frozen', 'unmeasured']) }}
