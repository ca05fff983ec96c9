# Keilbar (2018), Modelling Systemic Risk using Neural Network Quantile Regression.
# Copy this to study.yml in your study's folder. Remove the two dates to study another period.
measures: [nnqr]
frequency: daily
start_date: 2007-01-03  # the day before the first return
end_date: 2018-05-31
levels: [0.05]
samples: [rolling]
window: 251  # the text says 250, but the author's published VaRs come from 251
state_lag: 1
nnqr:
  model_selection: true  # for Table 2 and its figures
  layers: [5]
  activation: relu
  epochs: 50
  dropout: 0.1
  penalty: 0.001  # as in Table 2; the author's program has 0
  # Remove the next three lines for Tailhouse's ensemble, which fits better.
  members: 1
  optimiser: adadelta
  batch: 1
  refit_every: 1  # this is slow: the default is 21

# Put in your own column names.
# state_variables:
#   VIX: level
#   SP500_WEEKLY_RETURN: level  # work out this return yourself
#   BAA10Y: level
#   T10Y3M: level
