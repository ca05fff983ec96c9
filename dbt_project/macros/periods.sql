{#- The last day of the day, week or month that holds a date. -#}
{% macro period_end(date, frequency) -%}
    case {{ frequency }}
        when 'daily' then {{ date }}
        when 'weekly' then {{ date }} + ((7 + {{ setting('week_end_day') }} - isodow({{ date }})) % 7)::int
        when 'monthly' then last_day({{ date }})
    end
{%- endmacro %}


{% macro quarter_of(date) -%}
    date_trunc('quarter', {{ date }})::date
{%- endmacro %}


{#- One row for a quote's own day, and one for each day of the gap after it, if that is short. -#}
{% macro days_carried() -%}
    unnest(generate_series(day, day + if(gap_after <= {{ setting('max_gap') }}, gap_after, 0)))
{%- endmacro %}
