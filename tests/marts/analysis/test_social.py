"""The social models, as a build feeds and stores them."""

import pytest

from helpers import assert_close


def test_every_static_network_of_institutions_gets_three_models(demo):
    static = demo.query(
        "select distinct network, level from network_edges "
        "where date is null and not ends_with(network, '_with_system') order by all"
    )
    for model in ("srm", "srrm", "ame"):
        fitted = demo.rows("social_estimates", model=model, term="rho")
        assert fitted[["network", "level"]].equals(static)


def test_the_default_covariates_are_used_where_they_are_known(demo, edges_only):
    def covariates(warehouse, network):
        terms = warehouse.rows("social_estimates", network=network, model="srrm").term
        return {term for term in terms if "." in term}

    sized = {"log_size.row", "log_size.col", "same_country.dyad"}
    assert covariates(demo, "delta_covar_qr_static") - {"same_community.dyad"} == sized
    assert covariates(edges_only, "planted") == {"same_community.dyad"}


def test_planted_communities_explain_their_edges(edges_only):
    term = edges_only.row(
        "social_estimates", network="planted", model="srrm", term="same_community.dyad"
    )
    assert term["mean"] == pytest.approx(0.75 * (0.05 - 0.001), abs=0.002)


def test_checks_observe_the_sociomatrix_with_absent_edges_as_zero(edges_only):
    means = edges_only.rows("sociomatrix_effects", network="ragged")
    checks = edges_only.rows("social_checks", network="ragged", model="srm").set_index("statistic")
    assert_close(
        checks.observed[["sd_row_means", "sd_column_means"]],
        [means.row_mean.std(), means.column_mean.std()],
    )


@pytest.mark.parametrize("network", ["alone", "pair", "empty", "constant"])
def test_a_network_with_nothing_to_fit_has_a_reason(edges_only, network):
    assert edges_only.rows("social_estimates", network=network).empty
    assert f"Social models of {network}: none is fitted" in edges_only.reasons()


def test_nothing_is_fitted_when_the_measure_is_off(daily):
    assert daily.rows("social_estimates").empty
    assert "Social models" not in daily.reasons()
