models:
  - name: int_var_filtered
    description: One row for each `filtered` VaR, and for each median as level 0.5.
  - name: int_covar_filtered
    description: One row for each `qr_filtered` CoVaR.
  - name: int_filtered_issues
    description: One row for each entity and reason that `filtered` or `qr_filtered` leaves out.
