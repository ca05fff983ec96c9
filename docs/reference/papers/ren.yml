# Ren, Lu, Li and Härdle (2021), Financial Risk Meter based on expectiles.
# Copy this to study.yml in your study's folder. Remove the two dates to study another period.
measures: [frm]
frequency: daily
start_date: 2015-10-01  # not stated: this leaves a window before its first networks, of 2016
end_date: 2021-01-28
return_type: log
levels: [0.05]
samples: [rolling]
state_lag: 1
frm:
  size: 100  # its network figures show the largest 25
  window: 63
  levels: [0.05, 0.01, 0.1, 0.25, 0.5]  # 0.05 alone is a fifth of the work

# Put in your own column names.
# state_variables:
#   REITS: log_return
#   SP500: log_return
#   VIX: log_return
#   CREDIT_SPREAD: diff  # Moody's Baa yield less the 10-year Treasury yield
#   YIELD_SLOPE: diff    # the 10-year yield less the 3-month bill rate
#   TBILL_3M: diff
