"""How far a build has come, and how long the rest may take."""

import time
from collections.abc import Callable, Mapping
from threading import Lock
from typing import Any

# Called as each step starts, with its name, its number and how many there are.
Progress = Callable[[str, int, int], None]

STEP_SECONDS = 0.08  # of any model or test, however little it does
# The marts and the tests read what was fitted, so they take a share of the time of the fits.
READING_SHARE = 0.33
ENOUGH_TO_TELL = 0.05  # of the work


class Tracker:
    """Follows dbt's events. `seconds` is what each model of fits should cost from scratch."""

    def __init__(
        self, on_step: Progress | None = None, seconds: Mapping[str, float] | None = None
    ) -> None:
        self.is_compiling = False
        self._on_step, self._from_scratch = on_step, dict(seconds or {})
        self._fitting = dict(self._from_scratch)  # less what the kept fits save
        self._fitted: dict[str, float] = {}  # the share of each model's missing fits
        self._steps = self._started = self._finished = 0
        self._began, self._lock = time.monotonic(), Lock()

    def on_event(self, event: str, details: list[Any]) -> None:
        """dbt/child.py lists the events."""
        with self._lock:
            if event == "started":
                self._started, self._steps = self._started + 1, details[1]
            elif event == "finished":
                self._finished += 1
                self._fitted[details[0]] = 1
            elif event == "fitted":
                model, done, missing, kept = details
                share_missing = missing / max(missing + kept, 1)
                self._fitting[model] = self._from_scratch.get(model, 0) * share_missing
                self._fitted[model] = done / max(missing, 1)
            elif event == "compiling":
                self.is_compiling = details[0] > 0
        if event == "started" and self._on_step is not None:
            self._on_step(details[0], self._started, self._steps)

    @property
    def share_done(self) -> float:
        with self._lock:
            if not self._steps:
                return 0
            fitting = sum(self._fitting.values())
            fitted = sum(cost * self._fitted.get(name, 0) for name, cost in self._fitting.items())
            steps = STEP_SECONDS * self._steps + READING_SHARE * fitting
            return (fitted + steps * min(self._finished / self._steps, 1)) / (fitting + steps)

    @property
    def seconds_left(self) -> float | None:
        """At the pace so far. None while it is too early to tell."""
        share, spent = self.share_done, time.monotonic() - self._began
        return spent * (1 - share) / share if share >= ENOUGH_TO_TELL else None
