"""What the demo finds, and what a build prints."""

import re
import shlex
import shutil

import duckdb
import pytest
from rich.console import Console

from tailhouse.pipeline.summary import print_summary
from tailhouse.study.demo.folder import SYSTEMIC_ID


def test_the_printed_ranking_has_in_its_first_tier_the_planted_institution(demo, printed):
    assert "simulated" in printed(demo)
    assert re.search(rf"^\s*\d\s+1\s+{SYSTEMIC_ID}\s", printed(demo), re.MULTILINE)
    assert demo.rows("headline").set_index("entity_id").contribution.idxmin() == SYSTEMIC_ID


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
    assert "Left out of VaR and CoVaR, for ONLY" in printed(tiny)
    assert "Lower window" in printed(tiny)
    assert "var_window" in tiny.reasons("ONLY")


def test_the_summary_has_one_line_for_each_subject_and_ends_with_a_command(demo, printed):
    lines = printed(demo)[printed(demo).index("Built ") :].splitlines()
    assert len(lines) <= 25
    for subject in set(demo.rows("data_issues", kind="left_out").subject):
        assert sum(line.startswith(f"- Left out of {subject}") for line in lines) == 1
    assert shlex.split(lines[-1].split(": ")[1]) == ["tailhouse", "app", str(demo.path)]


def test_a_flood_of_findings_leaves_the_summary_short(demo, tmp_path, capsys):
    copy = shutil.copy(demo.path, tmp_path / "copy.duckdb")
    with duckdb.connect(copy) as connection:
        connection.execute("""
            insert into main_intermediate.int_issues by name
            select 'left_out' as kind, 'Why' || chr(10) || 'not' as detail, 's' || range as subject
            from range(40)
        """)
    print_summary(copy, Console(width=80))
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 25
    assert "more kinds, in data_issues" in lines[-2]
    assert sum(line.split()[0].isdigit() for line in lines[4:9]) == 5


def test_a_build_names_who_is_missing_from_the_ranking(demo, printed):
    [exit_] = demo.rows("data_issues", kind="exit").itertuples()
    assert f"quotes end earlier: {exit_.entity_id} (" in " ".join(printed(demo).split())


@pytest.mark.parametrize("verdict", ["passes", "fails", "too_early"])
def test_a_build_says_if_its_ranking_fails_the_backtests(demo, tmp_path, capsys, verdict):
    copy = shutil.copy(demo.path, tmp_path / "copy.duckdb")
    with duckdb.connect(copy) as connection:
        connection.execute("update rankings set verdict = ? where is_headline", [verdict])
    print_summary(copy, Console())
    assert ("fails its backtests" in capsys.readouterr().out) == (verdict == "fails")
