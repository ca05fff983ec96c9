"""Scenarios and horizons on US firms, and the memory of a chain of random changes."""

import pytest

import tailhouse
from helpers import Warehouse, assert_same_rows
from helpers.changes import ChangingStudy
from tailhouse.store.changes import Changes, querying
from tailhouse.store.restore import restore_study

BREACHES = """
    select kind, horizon, level, method, sum(n) as n, sum(violations) / sum(n) as hit_rate
    from horizon_backtests inner join entities using (entity_id)
    group by all
    order by all
"""


def check(warehouse):
    print(warehouse.rows("scenario_backtests").round(3).to_string())
    rates = warehouse.query(BREACHES)
    print(rates.round(4).to_string())
    system = warehouse.row("scenario_backtests", shocked="system")
    assert system.error < system.naive_error
    assert 0.85 <= system.coverage <= 0.95
    firms = rates[(rates.kind == "institution") & (rates.method == "simulated")]
    assert (firms.hit_rate / firms.level).between(0.5, 2).all()


def test_us_financials(us_financials):
    check(us_financials)


def test_us_100(build_real):
    check(build_real("us-100", measures=["fhs"], levels=[0.05, 0.01], pairwise_limit=0))


def test_after_ten_changes_every_build_is_restored_and_each_change_adds_up(tmp_path):
    study, folder = ChangingStudy(seed=5), tmp_path / "study"
    study.settings["measures"] = ["fhs", "srisk", "stress"]
    warehouse = study.now().build(folder)
    for number, change in enumerate([*study.shuffled_changes(), *study.shuffled_changes()]):
        change()
        tailhouse.build(study.now().write(folder), label=f"{change.__name__} {number}")
        with warehouse.connect() as connection:
            changes = Changes.of(querying(connection))
        print(change.__name__, changes.in_a_line, changes.causes)
        moves = changes.moves[changes.moves.scope != "system"].dropna(subset="change")
        assert list(moves.from_new_dates + moves.from_revisions) == pytest.approx(
            list(moves.change)
        )
        if change.__name__ == "append":
            assert not changes.causes
            assert (moves.from_revisions == 0).all()
        else:
            assert moves.from_new_dates.abs().max() < 1e-6
    for number in range(1, 12):
        restore_study(folder, str(number), tmp_path / str(number))
        again = Warehouse(tailhouse.build(tmp_path / str(number))).rows("published_figures")
        published = warehouse.rows("published_figures", build=number).drop(columns="build")
        assert_same_rows(again, published, ["scope", "name", "figure"])
