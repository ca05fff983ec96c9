"""Users' text, made safe for messages, terminals and SQL."""
