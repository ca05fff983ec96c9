"""VaR and ES from a window of returns alone."""
