tailhouse:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('TAILHOUSE_DB', '') or (env_var('TAILHOUSE_STUDY', '') or '.') ~ '/tailhouse.duckdb' }}"
      threads: 2
      plugins:
        - module: tailhouse.dbt.plugin
      config_options:
        # A default DuckDB 2.0 file does not open in 1.x clients.
        storage_compatibility_version: v1.0.0
