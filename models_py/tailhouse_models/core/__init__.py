"""What every method works with: the panel, jobs, options and seeds."""
