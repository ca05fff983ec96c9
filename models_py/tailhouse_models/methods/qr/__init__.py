"""VaR and CoVaR by quantile regression, plain and filtered."""
