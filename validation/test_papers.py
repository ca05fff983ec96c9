"""Each paper's page: its settings file builds, its queries find rows, and its figures hold."""

import re
import shutil

import pandas as pd
import pytest
import yaml

import tailhouse
from helpers import CHECKOUT, Warehouse
from helpers.references import check_figures

PAGES = CHECKOUT / "docs" / "reference" / "papers"
AFTER_LEHMAN = "name,start_date,end_date\nAfter Lehman,2008-09-15,2008-12-14\n"


@pytest.fixture(scope="module")
def states_of(shared):
    def states_of(study):
        settings = yaml.safe_load((shared / "data" / study / "study.yml").read_text("utf-8"))
        return settings["state_variables"]

    return states_of


@pytest.fixture(scope="module")
def build_paper(shared, tmp_path_factory):
    """As a reader would: a study's data, with the paper's file as its study.yml."""

    def build_paper(paper, study, events=None, **settings):
        folder = tmp_path_factory.mktemp(paper)
        for file in (shared / "data" / study).glob("*.csv"):
            shutil.copyfile(file, folder / file.name)
        shutil.copyfile(PAGES / f"{paper}.yml", folder / "study.yml")
        if events:
            (folder / "events.csv").write_text(events, "utf-8")
        return Warehouse(tailhouse.build(folder, settings=settings))

    return build_paper


@pytest.fixture(scope="module")
def wu(build_paper, states_of):
    study, bad_price = "japanese-banks", {"drop": "SMFG", "date": "2002-12-02"}
    return build_paper("wu", study, state_variables=states_of(study), corrections=[bad_price])


@pytest.fixture(scope="module")
def de_robertis(build_paper):
    return build_paper("de-robertis", "spanish-banks")


@pytest.fixture(scope="module")
def de_robertis_chapter_5(build_paper, states_of):
    study = "spanish-banks"
    return build_paper("de-robertis", study, distress_var="model", state_variables=states_of(study))


@pytest.fixture(scope="module")
def keilbar(build_paper):
    """The paper's daily refit would be twelve times the training."""
    return build_paper("keilbar", "us-gsibs", AFTER_LEHMAN, nnqr={"refit_every": 12})


@pytest.fixture(scope="module")
def ren(build_paper):
    return build_paper("ren", "us-100")


@pytest.fixture(scope="module")
def giacometti(build_paper):
    return build_paper("giacometti", "eu-cds")


def as_printed(label, actual, printed):
    """The figures round to those on the page, which are given as text."""
    for ours, text in zip(actual, printed.split(), strict=True):
        print(f"{label}: {ours:.5g}, printed as {text}")
        assert ours == pytest.approx(float(text), abs=0.51 * 10 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize("paper", sorted(page.stem for page in PAGES.glob("*.md")))
def test_every_query_finds_rows(request, paper):
    warehouse = request.getfixturevalue(paper.replace("-", "_"))
    queries = re.findall(r"```sql\n(.*?)```", (PAGES / f"{paper}.md").read_text("utf-8"), re.S)
    assert queries
    for query in queries:
        assert not warehouse.query(query).empty, query


JAPANESE = ["MUFG", "MIZUHO", "SMFG"]


def test_wu_descriptives(wu):
    sd = wu.rows("return_stats").set_index("entity_id").sd
    as_printed("Table 1", sd[JAPANESE], "0.0233 0.0268 0.0268")
    states = wu.rows("state_variable_stats").set_index("variable")
    as_printed("Table 2", [states.sd.NIKKEI225, states["mean"].YIELD_SPREAD], "0.0154 1.04")
    pair = wu.rows("state_correlations", variable="NIKKEI225", other_variable="YIELD_SPREAD")
    as_printed("Table 3", pair.correlation, "0.002")


def test_wu_var(wu):
    static = wu.rows("static_scores", measure="var", level=0.01).set_index("entity_id").value
    as_printed("Table 9", static[JAPANESE], "-0.0604 -0.0760 -0.0725")
    tests = wu.rows("backtests", measure="var", method="qr")
    assert len(tests) == 8 and (tests.kupiec_p > 0.05).all()
    means = wu.rows("score_means", measure="var", method="qr")
    whole = means[means.span == "all"].pivot(index="level", columns="entity_id", values="value")
    published = [[-0.0392, -0.0575, -0.0542], [-0.0252, -0.0326, -0.0299]]
    check_figures("Table 6", whole[JAPANESE], published, 0.006)
    troughs = means.loc[means.groupby(["level", "entity_id"]).value.idxmin()]
    assert "2008Q4" not in set(troughs.span)


def test_wu_links(wu):
    links = wu.query("""
        select level, source_id, target_id,
            avg(delta_covar) as delta_covar, avg(delta_covar_percent) as share
        from covar join covar_relative using (source_id, target_id, date, level, method, sample)
        where method = 'qr' and 'SYSTEM' not in (source_id, target_id)
        group by all order by all
    """)
    # Mizuho, Mitsubishi and Sumitomo in distress, each on the other two in that order.
    published = [-0.0155, -0.0300, -0.0242, -0.0271, -0.0418, -0.0258]
    published += [-0.0105, -0.0177, -0.0171, -0.0164, -0.0222, -0.0143]
    as_printed("Table 7", [(links.delta_covar - published).abs().mean()], "0.0025")
    strongest = links.loc[links.groupby("level").delta_covar.idxmin()]
    assert set(strongest.source_id + " on " + strongest.target_id) == {"SMFG on MIZUHO"}
    as_printed("Figures 9 and 8", strongest.share, "76 75")


def test_de_robertis_descriptives(de_robertis):
    published = {"BBVA": 0.0423, "BKT": 0.0377, "BKIA": 0.0467, "CABK": 0.0435, "SAN": 0.0446}
    stats = de_robertis.rows("return_stats").set_index("entity_id")
    check_figures("Table 2.1", stats.sd[list(published)], list(published.values()), 0.0006)
    lags = de_robertis.rows("autocorrelations", entity_id="BBVA", series="return")
    assert list(lags.lag[lags.autocorrelation.abs() > 1.96 / stats.n.BBVA**0.5]) == [4]
    var = de_robertis.rows("value_at_risk", method="cornish_fisher", is_valid=True)
    troughs = var.loc[var.groupby("entity_id")["var"].idxmin()[list(published)]]
    assert set(troughs.date.dt.year) == {2020}
    as_printed("Figure 2.5", troughs["var"].agg(["max", "min"]), "-0.18 -0.25")


def test_de_robertis_forests_level_off(de_robertis):
    loss = de_robertis.rows("qrf_oob_loss").groupby("trees").tick_loss.mean()
    as_printed("Figure 4.2", [1 - loss[50] / loss[29]], "0.02")


@pytest.mark.parametrize(
    ("chapter", "printed"),
    [("de_robertis", "0.058 0.023"), ("de_robertis_chapter_5", "0.022 0.030")],
)
def test_de_robertis_how_far_forests_vary(request, chapter, printed):
    rows = request.getfixturevalue(chapter).rows("covar", sample="full")
    rows = rows[(rows.source_id != "IBEX35") & (rows.target_id != "IBEX35")]
    sd = rows.groupby(["method", "source_id", "target_id"]).covar.std().groupby("method").mean()
    as_printed("a pair's mean sd, by forest and by regression", [sd.qrf, sd.qr], printed)


def test_de_robertis_matrices(shared, de_robertis):
    z = pd.read_csv(shared / "data" / "spanish-matrix" / "edges.csv").query("network == 'banks'")
    pairs = de_robertis.rows("covar_static").merge(z, on=["source_id", "target_id"])
    as_printed("V and Z", pairs.groupby("method").delta_covar.mean(), "-0.0526 -0.041")
    forests = pairs[pairs.method == "qrf"]
    as_printed("correlation with Z", [forests.delta_covar.corr(-forests.weight)], "-0.38")


def published_by_keilbar(shared, name):
    file = shared / "reference" / "us-gsibs" / f"published_{name}.csv"
    return pd.read_csv(file, index_col="date", parse_dates=True)


def test_keilbar_table_2_by_the_ensemble(build_paper):
    training = {"members": 16, "optimiser": "adam", "batch": 25, "refit_every": 1000}
    warehouse = build_paper("keilbar", "us-gsibs", nnqr=training)
    published = [2026, 2026, 2023, 1973, 1973, 2193, 2227, 2033, 2845, 2643]
    gaps = 1e6 * warehouse.rows("nnqr_model_selection", family="paper").atae / published - 1
    check_figures("the first five losses", gaps[:5], [0] * 5, 0.03)
    as_printed("the other five", gaps[5:].agg(["max", "min"]), "-0.04 -0.25")


def test_keilbar_fit(shared, keilbar):
    chosen = keilbar.row("nnqr_model_selection", spec="default")
    as_printed("validation", chosen[["atae", "r1", "hit_rate"]], "0.00248 0.354 0.059")
    rows = keilbar.rows("multi_covar", method="nnqr")
    ours = rows.pivot(index="date", columns="entity_id", values="covar")
    correlations = published_by_keilbar(shared, "nnqr_covar").corrwith(ours)
    as_printed("CoVaR", correlations.agg(["min", "max"]), "0.87 0.95")


def test_keilbar_network(shared, keilbar):
    theirs = published_by_keilbar(shared, "snri").snri
    ours = keilbar.rows("systemic_indices", index_name="snri").set_index("date").value[theirs.index]
    as_printed("SNRI", [ours.mean(), ours.corr(theirs)], "10.6 0.56")
    edges = keilbar.rows("network_edge_means", network="nnqr_adjusted").groupby("span_kind").weight
    as_printed("Figures 10 and 9", edges.mean()[["event", "all"]], "0.29 0.19")
    # The second and third most hazardous are too close for their order to count.
    for measure, top in {"sfi": {"MS", "STT", "BAC"}, "shi": {"GS", "BK", "WFC"}}.items():
        scores = keilbar.rows("score_means", measure=measure, span_kind="event")
        print(measure, list(scores.sort_values("rank").entity_id))
        assert set(scores.entity_id[scores["rank"] <= 3]) == top


def test_ren(ren):
    firms = ren.rows("frm_price_correlations", level=0.05)
    as_printed("Table 3.1", firms[["coevar_correlation", "es_correlation"]].mean(), "-0.44 -0.28")
    edges = ren.rows("network_edges", network="frm_expectile", level=0.05)
    as_printed("positive links", [(edges.weight > 0).mean()], "0.93")
    degrees = ren.rows("frm_degrees", network="frm_expectile", entity_id=None)
    by_level = degrees.groupby("level").mean_out_degree.mean()
    assert len(by_level) == 5
    as_printed("Figure 3.15", by_level, "7.6 7.8 7.7 7.4 7.4")


def test_giacometti_mean_spreads(giacometti):
    states = {"DE": 30.23, "FR": 58.13, "GB": 56.77, "IT": 186.69, "PT": 411.01}
    states |= {"GR": 7407.16, "ES": 184.60}
    banks = {"COMZ": 358.07, "DB": 192.23, "SOCG": 267.87, "CRAG": 269.71, "BNP": 213.59}
    banks |= {"BARC": 242.57, "HSBC": 138.36, "MONTE": 566.31, "INTE": 327.41, "UNIC": 388.05}
    banks |= {"SAB": 587.67, "BBVA": 339.95, "SANT": 311.18}
    means = giacometti.rows("cds_stats").set_index("entity_id")["mean"]
    check_figures("states", means[list(states)], list(states.values()), 0.002)
    check_figures("banks", means[list(banks)], list(banks.values()), 0.008)


def test_giacometti_shares(giacometti):
    france = giacometti.row("cds_shares", scope="country", name="FR", span="all")
    layers = ["idiosyncratic", "joint", "financial", "common"]
    as_printed("France", france[layers], "0.145 0.150 0.616 0.088")
    whole = giacometti.rows("cds_shares", scope="all", span="all")
    as_printed("idiosyncratic, over all", whole.idiosyncratic, "0.20")
    trailing = giacometti.rows("cds_shares", scope="all", span_kind="trailing")
    after = trailing.date.dt.year > 2012
    as_printed("Figure 2", trailing.idiosyncratic.groupby(after).mean(), "0.20 0.19")


def test_giacometti_networks(giacometti):
    density = giacometti.rows("network_stats").groupby("network").density
    assert density.size().to_dict() == {"cds_idiosyncratic": 181, "cds_raw": 231}
    assert density.min().cds_raw == 1
    as_printed("Figure 3", [density.mean().cds_idiosyncratic], "0.23")
    shocks = giacometti.query("""
        select debtrank from debtrank_shocks
        where network = 'cds_idiosyncratic' and shock in ('DB', 'UNIC')
            and date in ('2011-06-30', '2014-06-26')
        order by shock, date
    """)
    as_printed("Figure 5", shocks.debtrank, "0.26 0.05 0.41 0.31")
