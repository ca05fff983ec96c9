"""Which method leads a ranking, on planted verdicts, through the mart's own SQL."""

import duckdb
import pandas as pd
import pytest
from jinja2 import Environment

from helpers.scoring import PROJECT
from tailhouse import registry

FILES = ["macros/registry", "macros/settings", "macros/backtests", "models/marts/risk/rankings"]
RATES = "0.05 as hit_rate, 0.04 as hit_rate_low, 0.06 as hit_rate_high"
TABLES = f"""
    create table int_score_sums as
    select 'delta_covar' as measure, method, 'forecast' as sample, level, current_date as last_date
    from planted;
    create table scoreboard as
    select 'covar' as measure, method, level, board::boolean as passes, 1 as rank,
        0 as rejected_share, {RATES}
    from planted;
    create table backtests as
    select 'joint_breach_pooled' as measure, method, level, figure::boolean as passes,
        'SYSTEM' as target_id, 0.5 as p_value, {RATES}
    from planted;
    create table cds_ranks (date date);
"""


def headline(verdicts, chosen=None):
    """From each method's `passes` on the scoreboard and in the test of its CoVaR."""
    source = "".join((PROJECT / f"{file}.sql").read_text("utf-8") for file in FILES)
    context = {"ref": str, "var": lambda _: registry.PLAIN}
    rows = [(method, 0.05, *own) for method, own in verdicts.items()]
    rows += [(method, 0.01, False, False) for method in verdicts]  # only the first level counts
    with duckdb.connect() as connection:
        connection.register("methods", registry.as_table())
        connection.register(
            "planted", pd.DataFrame(rows, None, ["method", "level", "board", "figure"])
        )
        connection.execute(TABLES)
        connection.execute(
            "create table stg_settings as "
            "select [0.05, 0.01] as levels, 0.05 as source_level, ?::varchar as headline_method",
            [chosen],
        )
        jinja = Environment(extensions=["jinja2.ext.do"])
        rankings = connection.sql(jinja.from_string(source).render(context))
        return rankings.filter("is_headline").select("method, verdict").fetchall()


PASSES, FAILS, EARLY = (True, True), (True, False), (True, None)


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        ({"fhs": EARLY, "dcc": PASSES}, ("fhs", "too_early")),
        ({"fhs": (None, True)}, ("fhs", "too_early")),
        ({"fhs": FAILS, "dcc": EARLY, "qr_filtered": PASSES}, ("dcc", "too_early")),
        ({"fhs": (False, None), "dcc": PASSES}, ("dcc", "passes")),
        ({"fhs": FAILS, "dcc": FAILS, "qr_filtered": PASSES}, ("fhs", "fails")),
        ({"qr_filtered": (False, None), "qr": PASSES}, ("qr", "passes")),
    ],
)
def test_a_method_that_fails_gives_way_only_to_one_that_took_the_same_tests(verdicts, expected):
    assert headline(verdicts) == [expected]


def test_the_users_choice_leads_whatever_its_verdict():
    assert headline({"fhs": PASSES, "dcc": FAILS}, "dcc") == [("dcc", "fails")]
