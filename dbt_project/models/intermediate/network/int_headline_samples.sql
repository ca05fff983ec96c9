select
    method,
    arg_min(sample, list_position(['forecast', 'rolling', 'full'], sample)) as sample,
    list_first({{ setting('levels') }}) as level
from {{ ref('covar') }}
group by method
