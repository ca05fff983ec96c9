select method, {{ preferred_sample() }} as sample, list_first({{ setting('levels') }}) as level
from {{ ref('int_covar_sums') }}
group by method
