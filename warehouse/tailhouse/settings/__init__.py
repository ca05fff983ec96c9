"""Each setting once: its type, default and meaning, and how their sources combine."""
