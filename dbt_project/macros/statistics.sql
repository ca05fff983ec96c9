{#- A quotient that is null, not NaN or infinite, where the divisor is zero. -#}
{% macro ratio(numerator, divisor) -%}
    (({{ numerator }}) / nullif({{ divisor }}, 0))
{%- endmacro %}


{#- The cap-weighted mean, or the plain one where no row has a cap. Summing in a fixed order
    gives the same bits on any number of threads. -#}
{% macro cap_weighted_mean(value, cap, entity_id) -%}
    coalesce(
        sum({{ cap }} * {{ value }} order by {{ entity_id }}) / sum({{ cap }} order by {{ entity_id }}),
        avg({{ value }} order by {{ entity_id }})
    )
{%- endmacro %}


{#- A portfolio's return is the weighted mean of simple returns, so it goes through growth. -#}
{% macro growth_of(period_return) -%}
    if({{ setting('return_type') }} = 'log', exp({{ period_return }}), 1 + {{ period_return }})
{%- endmacro %}


{% macro return_of(growth) -%}
    if({{ setting('return_type') }} = 'log', ln({{ growth }}), {{ growth }} - 1)
{%- endmacro %}


{#- Population skewness and excess kurtosis, from the means m1 to m4 of the first four powers
    of the data, less any constant. DuckDB's own are the bias-corrected ones. -#}
{% macro skewness_from_powers() -%}
    {{ ratio('m3 - 3 * m1 * m2 + 2 * pow(m1, 3)', 'pow(greatest(m2 - m1 * m1, 0), 1.5)') }}
{%- endmacro %}


{% macro excess_kurtosis_from_powers() -%}
    ({{ ratio('m4 - 4 * m1 * m3 + 6 * m1 * m1 * m2 - 3 * pow(m1, 4)', 'pow(m2 - m1 * m1, 2)') }} - 3)
{%- endmacro %}


{% macro mean_powers(x, over='') -%}
    avg({{ x }}) {{ over }} as m1,
    avg({{ x }} * {{ x }}) {{ over }} as m2,
    avg({{ x }} * {{ x }} * {{ x }}) {{ over }} as m3,
    avg({{ x }} * {{ x }} * {{ x }} * {{ x }}) {{ over }} as m4
{%- endmacro %}


{#- The log-likelihood of so many hits and misses, with 0·ln(0) taken as 0. Without a
    probability, at the one that fits them best. -#}
{% macro bernoulli_log_likelihood(hits, misses, probability=none) -%}
    {%- set p = probability or ratio(hits, hits ~ ' + ' ~ misses) -%}
    (
        case when {{ hits }} > 0 then ({{ hits }}) * ln({{ p }}) else 0 end
        + case when {{ misses }} > 0 then ({{ misses }}) * ln(1 - {{ p }}) else 0 end
    )
{%- endmacro %}
