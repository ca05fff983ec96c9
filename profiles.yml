tailhouse:
  target: local
  outputs:
    local: &local
      type: duckdb
      path: "{{ env_var('TAILHOUSE_DB', '') or (env_var('TAILHOUSE_STUDY', '') or '.') ~ '/tailhouse.duckdb' }}"
      threads: 2
      plugins:
        - module: tailhouse.dbt.plugin
      config_options:
        # A default DuckDB 2.0 file does not open in 1.x clients.
        storage_compatibility_version: v1.0.0
    # For `tailhouse build`, which has loaded the sources already.
    loaded:
      <<: *local
      plugins:
        - module: tailhouse.dbt.plugin
          config: {load_study: false}
