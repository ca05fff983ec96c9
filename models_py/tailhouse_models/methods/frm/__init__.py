"""The Financial Risk Meter: each institution's lasso on all the others, and its penalty."""
