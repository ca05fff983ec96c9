select
    '{{ invocation_id }}' as invocation_id,
    '{{ run_started_at }}'::timestamptz as started_at,
    {{ text_literal(env_var('TAILHOUSE_STUDY', '')) }} as folder,
    {{ text_literal(toyaml(invocation_args_dict.get('vars', {}))) }} as overrides
