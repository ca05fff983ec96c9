-- `tailhouse build` compiles this once for all studies, and names its own in a variable.
select
    uuid()::varchar as invocation_id,
    now() as started_at,
    coalesce(getvariable('study'), {{ text_literal(env_var('TAILHOUSE_STUDY', '')) }}) as folder,
    {{ text_literal(toyaml(invocation_args_dict.get('vars', {}))) }} as overrides
