"""Filtered historical simulation: GARCH margins, and a joint tail from their own residuals."""
