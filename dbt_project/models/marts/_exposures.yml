exposures:
  - name: app
    label: The app
    type: dashboard
    description: What `tailhouse app` serves. Its pages read these marts, and its SQL box any.
    owner: &owner {name: Tailhouse}
    depends_on: &pages
      - ref('autocorrelations')
      - ref('backtests')
      - ref('builds')
      - ref('cds_intensities')
      - ref('cds_shares')
      - ref('cds_stats')
      - ref('connectedness')
      - ref('connectedness_pairs')
      - ref('consensus_ranks')
      - ref('contagion')
      - ref('contagion_rounds')
      - ref('contagion_scenarios')
      - ref('default_risk')
      - ref('distress_premium')
      - ref('joint_defaults')
      - ref('contribution_intervals')
      - ref('covar')
      - ref('covar_static')
      - ref('data_issues')
      - ref('debtrank_shocks')
      - ref('debtrank_stages')
      - ref('entities')
      - ref('entity_scores')
      - ref('events')
      - ref('forward_delta_covar')
      - ref('frm_degrees')
      - ref('frm_fits')
      - ref('headline')
      - ref('methods')
      - ref('multi_covar')
      - ref('network_edge_means')
      - ref('network_edges')
      - ref('network_nodes')
      - ref('network_stats')
      - ref('nnqr_model_selection')
      - ref('prices')
      - ref('qr_coefficients')
      - ref('qrf_oob_loss')
      - ref('rank_correlation_means')
      - ref('ranking_backtests')
      - ref('rankings')
      - ref('return_stats')
      - ref('returns')
      - ref('scoreboard')
      - ref('social_effects')
      - ref('social_estimates')
      - ref('social_replicas')
      - ref('sociomatrix_effects')
      - ref('sociomatrix_stats')
      - ref('srisk')
      - ref('state_variables')
      - ref('static_scores')
      - ref('systemic_indices')
      - ref('unranked')
      - ref('value_at_risk')
      - ref('var_means')
  - name: report
    label: The report
    type: analysis
    description: What `tailhouse report` writes, which is the app's pages as one file.
    owner: *owner
    depends_on: *pages
