# Giacometti, Torri, Farina and De Giuli (2021), Risk attribution and interconnectedness in the EU
# via CDS data.
# Copy this to study.yml in your study's folder. Remove the two dates to study another period.
measures: [cds]
start_date: 2008-11-06
end_date: 2014-09-18
week_ends_on: thursday  # both dates are Thursdays, and this gives its 307 weeks
cds:
  frequency: weekly
  pairs: min  # a shared layer is the least that any pair shares
  network_window: 75
  significance: resample  # 10,000 samples, cut at 2.5% and 97.5%
  # The paper does not state the next four. They are Tailhouse's defaults.
  window: 50
  basis: changes
  recovery: 0.4
  rate: 0
network:
  debtrank_weights: equal
