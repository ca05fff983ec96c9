"""From a user's folder to clean, typed tables."""
