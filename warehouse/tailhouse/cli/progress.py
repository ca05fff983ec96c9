"""Show a build's progress, and the time that it has left."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from tailhouse.pipeline.progress import Tracker
from tailhouse.text.console import plain

LINES_IN_A_LOG = 10
COMPILING = ", compiling the solvers, which only a first build does"


@contextmanager
def shown_progress(seconds: Mapping[str, float], console: Console) -> Iterator[Tracker]:
    """A bar on a terminal, or else a few lines."""
    latest = ["starting"]

    def words() -> Text:
        # The pace says nothing until the solvers are ready.
        state = COMPILING if tracker.is_compiling else time_left(tracker.seconds_left)
        return plain(latest[0] + state)

    def on_step(step: str, number: int, steps: int) -> None:
        latest[0] = f"[{number}/{steps}] {step}"
        is_due = LINES_IN_A_LOG * number // steps > LINES_IN_A_LOG * (number - 1) // steps
        if is_due and not console.is_terminal:
            console.print(words())

    def bar() -> Table:
        row = Table.grid(padding=(0, 1))
        row.add_row(ProgressBar(total=1, completed=tracker.share_done, width=24), words())
        return row

    tracker = Tracker(on_step, seconds)
    if console.is_terminal:
        with Live(console=console, transient=True, get_renderable=bar, refresh_per_second=2):
            yield tracker
    else:
        yield tracker


def time_left(seconds: float | None) -> str:
    if seconds is None:
        return ""
    if seconds < 90:
        return f", about {max(5, 5 * round(seconds / 5))} s left"
    return f", about {round(seconds / 60)} min left"
