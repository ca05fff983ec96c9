"""Market scenarios: what goes with a shock, and how well that has been foretold."""
