"""CoCAViaR, after Dimitriadis and Hoga: VaR and CoVaR as autoregressions, by tick loss."""
