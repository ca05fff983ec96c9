models:
  - name: int_quote_issues
    description: One row for each drop, exit, fill and gap in the quotes.
  - name: int_descriptive_issues
    description: One row for each series that lacks a moment or a test.
  - name: int_var_issues
    description: >-
      One row for each entity and reason that it lacks a VaR or ES, or has a doubtful one.
  - name: int_covar_issues
    description: One row for each reason that a CoVaR or its coefficients are missing.
  - name: int_network_issues
    description: One row for each self-loop, and each reason that a network lacks a figure.
  - name: int_cds_issues
    description: >-
      One row for each bad, missing or frozen spread, and each name or layer that the split leaves
      out.
