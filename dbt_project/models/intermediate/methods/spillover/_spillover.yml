models:
  - name: int_spillover_receivers
    description: One row for each receiver, method and date, with lists of its sources and their weights.
  - name: int_spillover_shares
    description: One row for each variance share between two institutions.
  - name: int_spillover_variants
    description: The receivers by frequency, in the tail, and by the moving autoregression.
  - name: int_spillover_edges
    description: >-
      One row for each variance share between two institutions, and each Granger link.
  - name: int_spillover_fits
    description: >-
      One row for each receiver of each spillover network and date, with its sources and their
      weights as lists, and one for each absorption ratio.
  - name: int_spillover_indices
    description: >-
      One row for each date's total spillover, in percent, and absorption ratio, from 0 to 1.
  - name: int_spillover_members
    description: One row for each node of those networks and date, linked or not.
  - name: int_spillover_scores
    description: One row for each institution and date, with the spillover that it sends.
  - name: int_spillovers
    description: The mart `connectedness`.
