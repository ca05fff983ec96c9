# Wu (2015), A Study of the Systemic Risk in the Japanese Banking System.
# Copy this to study.yml in your study's folder. Remove the two dates to study another period.
measures: [qr]
frequency: daily
start_date: 2001-04-02
end_date: 2015-01-31
return_type: simple
levels: [0.05, 0.01]
samples: [full]  # every regression sees all the dates
link_dates: all
full_refit_every: 1
state_lag: 0     # the state variables are those of the same day (footnote 7)

# Put in your own column names.
# system: TOPIX_BANKS
# state_variables:
#   NIKKEI225: simple_return
#   VXJ: level
#   YIELD_SPREAD: level  # the 10-year government yield less the 3-month one
