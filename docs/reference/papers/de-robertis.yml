# De Robertis, A Study on the Dependence among Spanish Banks via Quantile Regression Forests and
# Network Analysis.
# Copy this to study.yml in your study's folder. Remove the two dates to study another period.
measures: [qr, qrf, social]
frequency: weekly
start_date: 2014-02-01
end_date: 2020-04-15
return_type: log
levels: [0.05]
samples: [full, rolling]  # full for CoVaR, and rolling for the Cornish-Fisher VaR
link_dates: all
full_refit_every: 1
var_window: 12
qrf:
  trees: 50

# Chapters 4 and 6: no state variables, and the bank in distress is at its Cornish-Fisher VaR.
distress_var: cornish_fisher
state_variables: {}

# For chapter 5, put these in place of those two lines, with your own column names.
# The thesis names the variables, but not their transforms.
# distress_var: model
# state_lag: 1
# state_variables: {VIX: level, EURIBOR_3M: diff, STOXX50: log_return}

# system: MSCI_EUROPE

social:
  dyad_covariates: []
  node_covariates: [community]
  # Section 7.3.4 has five more. Add them to entities as columns, and use this line instead.
  # node_covariates: [community, country, total_assets, net_income, employees, population]
