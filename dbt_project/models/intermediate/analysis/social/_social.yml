models:
  - name: int_social_fits
    description: >-
      One row for each estimate, effect, position or replica of each model, as `part` says. They
      share a table so that each model is sampled once.
  - name: int_social_networks
    description: One row for each static network to model, with its nodes and edges as lists.
