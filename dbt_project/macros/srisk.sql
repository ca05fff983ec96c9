{#- Stores the two formulas in the warehouse, for the srisk mart and for its readers' what-ifs.
    A stored macro finds another only in the reader's default database, so srisk_at spells out
    LRMES and does not call lrmes_at. No macro of an analyst's can hide a function's full name. -#}
{% macro create_srisk_macros() %}
    {%- set lrmes = "system.main.nullif(1 - system.main.pow(1 - market_fall::double, beta), '-infinity'::double)" %}
    create or replace macro lrmes_at(beta, market_fall) as {{ lrmes }};
    create or replace macro srisk_at(beta, debt, market_cap, market_fall, capital_ratio) as
    capital_ratio::double * debt - (1 - capital_ratio::double) * (1 - {{ lrmes }}) * market_cap;
{% endmacro %}
