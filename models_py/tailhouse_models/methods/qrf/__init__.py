"""VaR and CoVaR by quantile forest."""
