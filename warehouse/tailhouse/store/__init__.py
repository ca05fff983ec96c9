"""The DuckDB file: open it, lock it, swap it, migrate it and export it."""
