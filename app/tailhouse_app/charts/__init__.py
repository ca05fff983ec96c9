"""Altair charts of plain data frames. Users' text is only ever a value, never a field."""
