"""Tell the user what was found in a study, what was guessed, and what looks wrong."""

from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from tailhouse.study.loading import Study
from tailhouse.study.readers.schemas import FileSummary
from tailhouse.study.size import market_size
from tailhouse.text.console import plain
from tailhouse.text.hints import listed

_NAMES_SHOWN = 6


def print_check(study: Study, console: Console) -> None:
    """All goes out as rich Text, so that a user's [brackets] are never taken for markup."""
    console.print(Text.assemble((study.settings.name, "bold"), f" ({study.folder})"))
    _print_section(console, "Files", ((file.file, _describe(file)) for file in study.files))
    _print_section(console, "Settings", _settings(study))
    if study.tables["findings"].num_rows:
        _print_section(console, "Findings", _findings(study))
    else:
        console.print(Text("\nNo findings."))
    settings, window = study.settings, study.settings.window
    size = market_size(study.tables, settings, settings.frequency, settings.system)
    if 0 < size.periods < window:
        console.print(
            f"\nMost forecasts will be left out: window is {window} periods, and the study has "
            f"about {size.periods}. Add earlier dates, or set a shorter window.",
            style="yellow",
        )


def _print_section(console: Console, title: str, rows: Iterable[Sequence[str]]) -> None:
    table = Table.grid(
        Column(style="cyan", overflow="fold"), Column(overflow="fold"), padding=(0, 2)
    )
    for row in rows:
        table.add_row(*map(plain, row))
    console.print(Text(f"\n{title}", "bold"))
    console.print(Padding.indent(table, 2))


def _describe(file: FileSummary) -> str:
    rows = f"{file.rows:,} row{'' if file.rows == 1 else 's'}"
    dates = f", {file.first_date} to {file.last_date}" if file.first_date else ""
    count = "" if file.layout == "records" else f"{len(file.series):,} series: "
    layout = "one series" if file.layout == "wide" and len(file.series) == 1 else file.layout
    lines = [f"{layout}, {file.form}, {rows}{dates}", *file.detected]
    return "\n".join([*lines, f"{count}{listed(file.series, _NAMES_SHOWN)}"])


def _settings(study: Study) -> Iterator[tuple[str, str]]:
    """The settings that depend on the data, each with where its value came from."""
    settings = study.settings
    has_returns = study.tables["prices"].num_rows or study.tables["returns"].num_rows
    has_dates = has_returns or study.tables["cds"].num_rows
    weights = "by market cap" if study.tables["market_caps"].num_rows else "equally"
    computed = f"a portfolio of the institutions, weighted {weights}" if has_returns else "none"
    variables = listed(f"{name} as {how}" for name, how in settings.state_variables.items())
    values_and_guesses = {
        "measures": (listed(settings.measures), "all that the inputs allow"),
        "frequency": (settings.frequency, "guessed from the dates" if has_dates else "default"),
        "system": (settings.system or computed, "guessed from the inputs"),
        "window": (f"{settings.window} periods", f"default for {settings.frequency} data"),
        "var_window": (f"{settings.var_window} periods", "as window"),
        "state_variables": (variables, "all that the study has"),
    }
    for name, (value, guess) in values_and_guesses.items():
        yield name, f"{value} ({guess if getattr(study.given, name) is None else 'as set'})"


def _findings(study: Study) -> Iterator[tuple[str, str]]:
    for finding in study.tables["findings"].to_pylist():
        place = ", ".join(
            str(finding[key]) for key in ("file", "entity_id", "date") if finding[key]
        )
        yield finding["kind"], f"{place}: {finding['detail']}" if place else finding["detail"]
