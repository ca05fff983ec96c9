"""Start dbt, and be its plugin."""
