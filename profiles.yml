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
        # Fits are written about twice as fast in any order.
        preserve_insertion_order: false
        # Each checkpoint compresses a table's last rows again. One at the end is enough.
        checkpoint_threshold: 1GB
        # Beyond this DuckDB spills to disk. Its own default is most of the machine's memory.
        memory_limit: "{{ env_var('TAILHOUSE_MEMORY', '') or '4GB' }}"
