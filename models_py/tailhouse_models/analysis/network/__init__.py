"""Graph algorithms that run on every method's network, and on the user's."""
