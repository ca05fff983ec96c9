"""Contagion through interbank exposures: who fails, and who loses, if a bank does."""
