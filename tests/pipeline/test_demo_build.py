"""What the demo finds, and what a build prints."""

import re
import shlex
import shutil

import duckdb
import pytest
from rich.console import Console

from helpers import run_cli
from tailhouse.pipeline.summary import print_summary
from tailhouse.study.demo.folder import SYSTEMIC_ID


def test_the_printed_ranking_starts_with_the_planted_institution(demo, printed):
    assert "simulated" in printed(demo)
    assert re.search(rf"^\s*1\s+{SYSTEMIC_ID}\s", printed(demo), re.MULTILINE)


@pytest.mark.parametrize("sample", ["full", "forecast"])
def test_the_planted_institution_contributes_most_on_average(demo, sample):
    scores = demo.rows(
        "entity_scores", measure="delta_covar", method="qr", sample=sample, level=0.05
    )
    assert scores.groupby("entity_id").value.mean().idxmin() == SYSTEMIC_ID


def test_the_planted_institution_leads_the_static_ranking(demo):
    first = demo.row("static_scores", measure="delta_covar", method="qr", level=0.05, rank=1)
    assert first.entity_id == SYSTEMIC_ID


def test_a_build_says_what_it_left_out(tiny, printed):
    assert "Left out" in printed(tiny)
    assert "Lower window" in printed(tiny)
    assert "var_window" in tiny.reasons("ONLY")


@pytest.mark.parametrize(("measure", "title"), [("var", "VaR"), ("covar", "CoVaR")])
def test_a_build_ends_by_naming_the_best_method(demo, printed, measure, title):
    best = demo.row("scoreboard", measure=measure, level=0.05, is_best=True)
    ending = printed(demo).split("Which method did best")[1]
    assert f"- {title} at 0.05: {best.method} " in ending


def test_a_short_study_names_no_best_method(tiny, printed):
    assert printed(tiny).endswith("- CoVaR: too few forecasts to compare methods.\n")
    assert "- VaR: too few forecasts" in printed(tiny)


def test_the_suggested_commands_run_as_printed(demo, printed):
    commands = re.findall(r"^\s+tailhouse (sql .*)$", printed(demo), re.MULTILINE)
    assert commands
    for command in commands:
        finished = run_cli(*shlex.split(command))
        assert finished.returncode == 0, finished.stderr


def test_a_build_names_who_is_missing_from_the_ranking(demo, printed):
    [exit_] = demo.rows("data_issues", kind="exit").itertuples()
    assert f"quotes end earlier: {exit_.entity_id} (" in " ".join(printed(demo).split())


@pytest.mark.parametrize("verdict", ["passes", "fails", "too_early"])
def test_a_build_says_if_its_ranking_fails_the_backtests(demo, tmp_path, capsys, verdict):
    copy = shutil.copy(demo.path, tmp_path / "copy.duckdb")
    with duckdb.connect(copy) as connection:
        connection.execute("update rankings set verdict = ? where is_headline", [verdict])
    print_summary(copy, Console())
    assert ("fails its backtests here" in capsys.readouterr().out) == (verdict == "fails")
