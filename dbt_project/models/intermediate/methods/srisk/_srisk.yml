models:
  - name: int_srisk_paths
    description: One row for each institution and month's end, with its simulated LRMES.
  - name: int_srisk_simulated
    description: The mart `srisk_simulated`.
  - name: int_srisk
    description: The mart `srisk`.
  - name: int_srisk_covar
    description: One row for each `dcc` contribution, exposure and link.
  - name: int_srisk_fits
    description: >-
      The GARCH and DCC parameters (rows with `fitted_to`), and their dated figures (rows with
      `date`).
  - name: int_srisk_indices
    description: The sum of the positive SRISKs.
  - name: int_srisk_notes
    description: One note for each input that SRISK lacks, and each cap whose units look wrong.
  - name: int_srisk_scores
    description: MES, LRMES and SRISK, as positive losses.
  - name: int_srisk_var
    description: The GARCH margins' VaR and ES.
  - name: int_srisk_links
    description: One row for each `dcc` CoVaR between two institutions.
  - name: int_srisk_mes
    description: One row for each MES, with what its test needs.
