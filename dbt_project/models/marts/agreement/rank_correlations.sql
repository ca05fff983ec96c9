-- Each pair must be ranked afresh over the institutions that it shares. A date's rankings cover
-- only a few different fields of institutions, so each is ranked once a field, not once a pair.
with codes as (
    select entity_id, (row_number() over (order by entity_id))::int as code
    from {{ ref('entities') }}
),

lists as (
    select
        scores.date,
        scores.measure,
        scores.method,
        list_sort(list(codes.code)) as field,
        list(struct_pack(codes.code, scores.risk)) as scores
    from {{ ref('int_headline_scores') }} as scores
    inner join codes using (entity_id)
    group by all
),

rankings as materialized (
    select
        *,
        (row_number() over (order by date, measure, method))::int as ranking_id,
        (dense_rank() over (order by date, field))::int as field_id
    from lists
),

fields as (
    select distinct date, field_id, field from rankings
),

members as (
    select date, field_id, unnest(field) as code from fields
),

scores as (
    select date, ranking_id, unnest(scores, recursive := true) from rankings  -- noqa: AL03
),

-- The first and last places of a tie add to twice its mean rank. Whole numbers sum exactly.
ranks as (
    select
        scores.ranking_id,
        members.field_id,
        scores.code,
        rank() over peers + count(*) over peers as doubled_rank
    from scores
    inner join members using (date, code)
    window peers as (partition by scores.ranking_id, members.field_id order by scores.risk)
),

vectors as materialized (
    select
        ranking_id,
        field_id,
        count(*) as n,
        list(doubled_rank order by code) as ranks,
        -- Doubled ranks average n + 1.
        n * (n + 1) * (n + 1) as mean_products,
        (sum(doubled_rank * doubled_rank) - mean_products)::double as variation
    from ranks
    group by ranking_id, field_id
),

pairs as materialized (
    select
        one.date,
        one.measure,
        one.method,
        one.ranking_id,
        one.field_id,
        other.measure as other_measure,
        other.method as other_method,
        other.ranking_id as other_ranking_id,
        other.field_id as other_field_id
    from rankings as one
    inner join rankings as other on one.date = other.date and one.ranking_id != other.ranking_id
)

select
    pairs.date,
    pairs.measure,
    pairs.method,
    pairs.other_measure,
    pairs.other_method,
    one.n,
    {{ ratio(
        'list_dot_product(one.ranks::double[], other.ranks::double[]) - one.mean_products',
        'sqrt(one.variation * other.variation)'
    ) }} as correlation
from pairs
inner join vectors as one
    on pairs.ranking_id = one.ranking_id and pairs.other_field_id = one.field_id
inner join vectors as other
    on pairs.other_ranking_id = other.ranking_id and pairs.field_id = other.field_id
-- Two institutions can only give 1 or -1.
where one.n >= 3
order by all
