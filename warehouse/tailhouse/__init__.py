"""Tailhouse: a systemic-risk warehouse."""
