{#- For each series and period that ends a whole window, the window's centred ranks.

    `values` has the `series` columns, period and value. A value's first place in the sorted window,
    less its first place in the reversed one, is twice its mean rank less a constant, ties included.
    A window that never varies has no ranks. -#}
{% macro window_ranks(values, series, length) -%}
    with windows as (
        select
            {{ series }},
            period,
            list(value) over (partition by {{ series }} order by period range reach preceding)
                as "values"
        from {{ values }}
        cross join (select {{ length }} - 1 as reach)
        where value is not null
    ),

    sorted as (
        select
            *,
            list_sort("values") as ascending,
            list_reverse(ascending) as descending
        from windows
        where len("values") = {{ length }}
    )

    select
        {{ series }},
        period,
        case
            when ascending[1] < descending[1] then list_transform(
                "values",
                lambda v: (list_position(ascending, v) - list_position(descending, v))::double
            )
        end as ranks
    from sorted
{%- endmacro %}


{#- Spearman's ρ of two such windows: centred ranks make it their cosine. -#}
{% macro spearman(one, other) -%}
    list_cosine_similarity({{ one }}.ranks, {{ other }}.ranks)
{%- endmacro %}


{#- The change since the previous period, in basis points. Quotes tie often, and without the
    rounding, noise in the last bit would decide their ranks. -#}
{% macro change_in_bp(bp) -%}
    case
        when lag(period) over history = period - 1
            then round({{ bp }} - lag({{ bp }}) over history, 8)
    end
{%- endmacro %}


{#- The intensity c of the shocks that hit both of two Marshall-Olkin default times, whose rank
    correlation is ρ = 3c / (2(λa + λb) − c). A negative ρ shares nothing. -#}
{% macro shared_intensity(correlation, both_intensities) -%}
    2 * greatest({{ correlation }}, 0) * ({{ both_intensities }}) / (3 + greatest({{ correlation }}, 0))
{%- endmacro %}


{% macro cds_layers() %}
    {{- return(['idiosyncratic', 'financial', 'joint', 'common']) -}}
{% endmacro %}


{% macro mean_layers(over='') -%}
    {%- for layer in cds_layers() -%}
        avg({{ layer }}) {{ over }} as {{ layer }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{#- The recovery rate of a row of `stg_entities`, which may be absent. -#}
{% macro recovery(listed) -%}
    coalesce({{ setting('fixed_recovery') }}, {{ listed }}.covariates[{{ setting('recovery_column') }}])
{%- endmacro %}


{#- The yearly rate of default that a five-year spread implies. -#}
{% macro intensity(spread_bp, recovery) -%}
    {{ spread_bp }} / 1e4 * (365 / 360) / ((1 - {{ recovery }}) * (1 + {{ setting('cds.rate') }} / 8))
{%- endmacro %}
