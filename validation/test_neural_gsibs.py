"""Eight US banks, against the neural CoVaR paper's model selection, CoVaR and SNRI."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from tailhouse_models.methods.nnqr.ensemble import Spec, train


@pytest.fixture(scope="module")
def warehouse(build_real):
    nnqr = {"refit_every": 1, "model_selection": True}
    return build_real("us-gsibs", measures=["nnqr"], window=251, samples=["rolling"], nnqr=nnqr)


def published(shared, name):
    file = shared / "reference" / "us-gsibs" / f"published_{name}.csv"
    return pd.read_csv(file, index_col="date", parse_dates=True)


def test_the_default_validates_as_well_as_the_papers_best_and_beats_the_line(warehouse):
    specs = warehouse.rows("nnqr_model_selection").set_index("spec")
    print(specs.loc[["default", "linear"], ["atae", "r1", "hit_rate"]])
    assert specs.atae["linear"] == pytest.approx(0.002363, abs=1e-6)
    assert specs.atae["default"] <= 0.00202


def test_each_banks_covar_follows_the_published_one(shared, warehouse):
    theirs = published(shared, "nnqr_covar")
    rows = warehouse.rows("multi_covar", method="nnqr")
    ours = rows.pivot(index="date", columns="entity_id", values="covar").loc[theirs.index]
    correlations = theirs.corrwith(ours)
    print("correlations:", correlations.round(3).to_dict())
    assert ours.notna().all(axis=None)
    assert (correlations >= 0.9).all()


def test_snri_peaks_in_the_crisis(shared, warehouse):
    theirs = published(shared, "snri").snri
    rows = warehouse.rows("systemic_indices", index_name="snri")
    ours = rows.set_index("date").value.loc[theirs.index]
    print(
        f"SNRI: correlation {ours.corr(theirs):.3f}, mean {ours.mean():.2f} for the published "
        f"{theirs.mean():.2f}, peak on {ours.idxmax():%F} for {theirs.idxmax():%F}"
    )
    print(f"of monthly means: {ours.resample('ME').mean().corr(theirs.resample('ME').mean()):.3f}")
    assert pd.Timestamp("2008-09-15") <= ours.idxmax() <= pd.Timestamp("2009-06-30")


def test_snri_is_the_sum_of_the_adjusted_edges(warehouse):
    gaps = warehouse.query("""
        with adjusted as (
            select edges.date, sum(weight * (1 + abs(var)) * (1 + abs(covar))) as snri
            from network_edges as edges
            join value_at_risk as v on (v.entity_id, v.date) = (source_id, edges.date)
            join multi_covar as c on (c.entity_id, c.date) = (target_id, edges.date)
            where network = 'nnqr' and v.method = 'qr' and c.method = 'nnqr'
            group by all
        )
        select value - snri as from_edges, value - nodes * total_connectedness as from_adjusted
        from systemic_indices
        join adjusted using (date)
        join network_stats using (date)
        where index_name = 'snri' and network = 'nnqr_adjusted'
    """)
    assert len(gaps) > 2600
    assert gaps.abs().max(axis=None) < 1e-10


def test_the_papers_training_does_not_bring_its_level_back(shared, build_real):
    """One network, trained a date at a time by ADADELTA, with no penalty."""
    paper = {"members": 1, "batch": 1, "optimiser": "adadelta", "penalty": 0, "refit_every": 12}
    settings = {"window": 251, "samples": ["rolling"], "levels": [0.05], "nnqr": paper}
    warehouse = build_real("us-gsibs", measures=["nnqr"], **settings)
    theirs = published(shared, "snri").snri
    ours = warehouse.rows("systemic_indices", index_name="snri").set_index("date").value
    ours = ours.loc[theirs.index]
    print(f"SNRI: correlation {ours.corr(theirs):.2f}, mean {ours.mean():.1f}")
    scores = warehouse.query("from entity_scores where date between '2008-09-15' and '2008-12-14'")
    for measure in ("sfi", "shi"):
        means = scores[scores.measure == measure].groupby("entity_id").value.mean()
        print(measure, list(means.nlargest(3).index))
    assert 10 < ours.mean() < 0.8 * theirs.mean()


def test_the_papers_way_of_reading_its_networks_does(shared):
    """Its code puts raw VaRs into a network of standardised inputs, and keeps those units."""
    file = shared / "data" / "us-gsibs" / "returns.csv"
    var, theirs = published(shared, "var"), published(shared, "snri").snri[::12]
    returns = pd.read_csv(file, index_col="date", parse_dates=True)[var.columns]
    spec = Spec(1, (5,), "relu", 50, 0.1, penalty=0, optimiser="adadelta", batch=1)
    rng, totals = np.random.default_rng(0), pd.Series(0.0, theirs.index)
    for date, target in product(theirs.index, var.columns):
        window, point = returns.loc[:date][-251:], var.loc[date].drop(target).to_numpy()
        x, y = window.drop(columns=target).to_numpy(), window[target].to_numpy()
        network = train(x, y, 0.05, spec, rng)
        misread = network.inputs.mean + network.inputs.sd * point
        (covar, _), (_, effects) = network.predict_with_effects(np.array([point, misread]))
        standardised = abs(effects) * network.inputs.sd / network.target.sd
        totals[date] += (1 + abs(covar)) * (1 + abs(point)) @ standardised
    print(f"SNRI: correlation {totals.corr(theirs):.2f}, mean {totals.mean():.1f}")
    assert totals.mean() == pytest.approx(theirs.mean(), rel=0.1)
