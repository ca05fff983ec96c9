"""The bridge to dbt: what its Python models call, and how a build runs it."""
