with gaps as (
    select
        network,
        count(distinct row(level, date)) filter (where eigenvector is null) as acyclic,
        count(distinct row(level, date)) filter (where modularity is null) as edgeless,
        bool_or(debtrank is null) as lacks_caps,
        bool_or(infomap is null) as lacks_infomap
    from {{ ref('int_graph_measures') }}
    group by network
),

reasons as (
    select
        format(
            'The positive edges of {} form no cycle in {} of its graphs, which therefore have no '
            || 'eigenvector centrality.',
            network,
            acyclic
        ) as detail
    from gaps
    where acyclic > 0

    union all

    select format('{} has no positive edge in {} of its graphs: no modularity.', network, edgeless)
    from gaps
    where edgeless > 0

    union all

    select format('DebtRank by market cap is null where a node of {} has no earlier cap.', network)
    from gaps
    where lacks_caps

    union all

    select distinct 'Infomap communities need the infomap extra: pip install infomap.'
    from gaps
    where lacks_infomap

    union all

    select distinct format('A graph of {} has one node: no density, and no sociomatrix.', network)
    from {{ ref('network_stats') }}
    where nodes = 1

    union all

    select distinct
        format(
            'Some sociomatrix tests or correlations of {} are null: they need three nodes, and '
            || 'weights that vary beyond the effects.',
            network
        )
    from {{ ref('sociomatrix_stats') }}
    where sender_p + receiver_p + effect_correlation + dyadic_correlation is null
)

select
    file,
    source_id as entity_id,
    min(date) as date,
    'self_loop' as kind,
    format('Its edge to itself in {} is stored, but no analysis counts it.', network) as detail
from {{ ref('stg_edges') }}
where source_id = target_id
group by file, network, source_id

union all by name

select
    'left_out' as kind,
    detail
from reasons
