"""One build from start to end, and its summary."""
