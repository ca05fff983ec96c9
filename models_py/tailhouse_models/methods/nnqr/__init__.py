"""Neural CoVaR: each institution's quantile, given the returns of all the others."""
