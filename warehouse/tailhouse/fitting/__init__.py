"""What the Python models import: arrays from refs, stored fits and workers. It never starts dbt."""
