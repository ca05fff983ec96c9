"""Doubtful data. Each doubt that could move a figure is repaired, withheld or refused."""
