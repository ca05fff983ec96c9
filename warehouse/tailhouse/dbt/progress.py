"""How far a build has come, and how long the rest may take."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import TypeVar

T = TypeVar("T")
# Called as each step starts, with its name, its number and how many there are.
Progress = Callable[[str, int, int], None]

TESTS = "data tests"
STEP_SECONDS = 0.06  # of any model, however little it does
# The marts and the tests read what was fitted, so they grow with it.
MARTS_SHARE, TESTS_SHARE = 0.25, 0.08
ENOUGH_TO_TELL = 0.05  # of the work

_following: list["Tracker"] = []


class Tracker:
    """`seconds` is what each model of fits should cost from scratch. Only the ratios matter."""

    def __init__(
        self, on_step: Progress | None = None, seconds: Mapping[str, float] | None = None
    ) -> None:
        self._on_step, self._fitting = on_step, dict(seconds or {})
        self._weights: dict[str, float] = {}
        self._done: dict[str, float] = {}
        self._began, self._lock = time.monotonic(), Lock()

    def expect(self, models: Sequence[str]) -> None:
        fitting = sum(self._fitting.values())
        usual = STEP_SECONDS + MARTS_SHARE * fitting / len(models)
        self._began = time.monotonic()
        self._weights = {model: usual + self._fitting.get(model, 0) for model in models} | {
            TESTS: 20 * STEP_SECONDS + TESTS_SHARE * fitting
        }

    def weight_of(self, step: str) -> float:
        return self._weights.get(step, 0)

    def start(self, step: str) -> None:
        with self._lock:
            self._done[step] = 0
            number = len(self._done)
        if self._on_step is not None:
            self._on_step(step, number, len(self._weights))

    def advance(self, step: str, share: float) -> None:
        with self._lock:
            self._done[step] = share

    def keep(self, step: str, share: float) -> None:
        """That share of a model's fits are kept from the last build, and cost nothing."""
        with self._lock:
            self._weights[step] -= share * self._fitting.get(step, 0)

    @property
    def share_done(self) -> float:
        with self._lock:
            done = sum(self._weights[step] * share for step, share in self._done.items())
            return done / (sum(self._weights.values()) or 1)

    @property
    def seconds_left(self) -> float | None:
        """At the pace so far. None while it is too early to tell."""
        share, spent = self.share_done, time.monotonic() - self._began
        return spent * (1 - share) / share if share >= ENOUGH_TO_TELL else None

    @contextmanager
    def following_fits(self) -> Iterator[None]:
        _following.append(self)
        try:
            yield
        finally:
            _following.clear()


def reported(model: str, results: Iterator[T], missing: int, kept: int) -> Iterator[T]:
    """The results of a model's missing fits, each told to any build that follows them."""
    for tracker in _following:
        tracker.keep(model, kept / max(kept + missing, 1))
    for count, result in enumerate(results, 1):
        for tracker in _following:
            tracker.advance(model, count / missing)
        yield result
