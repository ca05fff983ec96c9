"""Every method, as plain data. Shared code asks here, and never names a method.

The entries stand in dbt_project.yml, where dbt can read them too. This module gives them types.
"""

from collections.abc import Collection, Iterable, Iterator
from operator import attrgetter
from typing import Any, Literal

import pyarrow as pa
import yaml
from pydantic import BaseModel, ConfigDict

from tailhouse.project import project_folder
from tailhouse_models.core.options import Distress

QUOTES = ("prices", "returns")

Sample = Literal["full", "rolling", "forecast"]
SharedTable = Literal[
    "var", "covar", "static_covar", "multi_covar", "mes", "errors",
    "scores", "indices", "edges", "nodes", "notes",
]  # fmt: skip


class Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Family(Entry):
    """The methods that one value of the setting `measures` turns on."""

    title: str
    inputs: tuple[str, ...] = QUOTES  # any one of them is enough
    also: tuple[str, ...] = ()  # and then any one of these
    needs_network: bool = False
    is_default: bool = True  # or else `measures` must name it

    @property
    def needs(self) -> str:
        return ", and ".join(" or ".join(names) for names in (self.inputs, self.also) if names)

    def can_use(self, present: Collection[str]) -> bool:
        return all({*names} & {*present} for names in (self.inputs, self.also) if names)


class Figure(Entry):
    """A score that ranks institutions, or an index of the system."""

    title: str
    meaning: str
    unit: str = "return"
    format: str = ".2%"
    riskier: Literal["lower", "higher"] = "lower"
    board: str | None = None  # whose backtests speak for it
    test: str | None = None  # the rows of `backtests` that test the figure itself
    outcome: str = "tail_loss"  # that a ranking by it should foretell
    has_level: bool = True
    is_compared: bool = True  # with the other indices, in one chart
    leads: bool = False  # the briefing's gauge of stress, where the study has it
    may_brief: bool = True  # false if its method can fail, and no past verdict is kept to say so
    methods_share_a_scale: bool = True
    mart: str = "entity_scores"  # that ranks by it

    @property
    def is_amount(self) -> bool:
        return self.unit == "in the files' currency"


class Network(Entry):
    title: str
    link: str  # what an edge is
    holds_amounts: bool = False  # its weights are money, and no shares that DebtRank could pass on


class Count(Entry):
    """So many fits: one of each subject, every so often, times some settings or numbers."""

    model: str  # that stores them
    of: Literal["study", "series", "firm", "pair", "cds_pair", "sheet"]
    among: str | None = None  # the setting that keeps to the largest firms
    # study, year, month, period, window, or the setting with the periods between refits
    every: str
    times: tuple[int | str, ...] = ()
    weight: float = 1  # of one of these, against the method's usual fit


class Cost(Entry):
    unit: str
    seconds: float  # a fit, on one core, storing included
    effort: str | None = None  # the setting that the seconds are proportional to
    counts: tuple[Count, ...]


class Switch(Entry):
    """A setting that must equal a value, or else a list that must hold a word."""

    setting: str
    equals: str | bool = True
    holds: str | None = None

    def is_on(self, settings: Any) -> bool:
        value = attrgetter(self.setting)(settings)
        return self.holds in value if self.holds else bool(value == self.equals)

    @property
    def remedy(self) -> str:
        if self.holds:
            return f"add {self.holds} to {self.setting}"
        return f"set {self.setting}: {str(self.equals).lower()}"


class Outputs(Entry):
    scores: dict[str, Figure] = {}
    indices: dict[str, Figure] = {}
    networks: dict[str, Network] = {}  # `{method}` and `{title}` stand for the method's own
    lacks: tuple[str, ...] = ()  # columns that it never fills; `links` is pairs of institutions


class Table(Outputs):
    board: str | None = None  # the title of its scoreboard, if its rows are backtested


class Method(Outputs):
    method: str
    title: str
    colour: Literal["blue", "orange", "green", "red", "pink", "sky", "ink"] | None = None
    family: str | None = None  # None runs always
    switch: Switch | None = None  # what turns it on, beside its family
    recommendation: int | None = None  # the headline takes the lowest that a study has
    var: str | None = None  # the method whose VaR its source is held at
    distress: Distress | None = None
    samples: tuple[Sample, ...] = ("full", "rolling", "forecast")
    full_is_optional: bool = False  # no paper needs that sample: see the setting `full_sample`
    fits: tuple[str, ...] = ()  # its models that store fits
    fills: dict[SharedTable, str] = {}  # its model in each of the shared tables
    cost: Cost | None = None
    source: str


class Registry(Entry):
    samples: dict[Sample, str]
    families: dict[str, Family]
    tables: dict[SharedTable, Table]
    methods: tuple[Method, ...]


def _completed(method: Method, tables: dict[SharedTable, Table]) -> Method:
    """The entry, with all that it gets by the shared tables that it fills."""
    parts: list[Outputs] = [*(t for name, t in tables.items() if name in method.fills), method]
    networks = {
        name.format(method=method.method): network.model_copy(
            update={"title": network.title.format(title=method.title)}
        )
        for part in parts
        for name, network in part.networks.items()
        if "links" not in method.lacks
    }
    scores = {name: score for part in parts for name, score in part.scores.items()}
    for name, score in scores.items():
        untestable = {
            "board": score.board == "covar" and "fitted_quantile" in method.lacks,
            "test": score.test == "joint_breach" and method.distress != "at_or_below",
        }
        scores[name] = score.model_copy(update={k: None for k, lost in untestable.items() if lost})
    indices = {name: index for part in parts for name, index in part.indices.items()}
    return method.model_copy(update={"networks": networks, "scores": scores, "indices": indices})


_PROJECT = yaml.load(
    (project_folder() / "dbt_project.yml").read_text(encoding="utf-8"),
    getattr(yaml, "CSafeLoader", yaml.SafeLoader),
)
PLAIN = _PROJECT["vars"]["registry"]  # as dbt sees it
_REGISTRY = Registry.model_validate(PLAIN)

SAMPLES, FAMILIES, TABLES = _REGISTRY.samples, _REGISTRY.families, _REGISTRY.tables
METHODS = [_completed(method, TABLES) for method in _REGISTRY.methods]
BOARDS: dict[str, str] = {name: table.board for name, table in TABLES.items() if table.board}
SCORES = {name: score for method in METHODS for name, score in method.scores.items()}
INDICES = {name: index for method in METHODS for name, index in method.indices.items()}
NETWORKS = {name: network for method in METHODS for name, network in method.networks.items()}


def filling(table: SharedTable) -> list[Method]:
    return [method for method in METHODS if table in method.fills]


def families_of(methods: Iterable[Method]) -> list[str]:
    return list(dict.fromkeys(method.family for method in methods if method.family))


def owner_of(model: str) -> Method:
    """The method whose fits a dbt model stores."""
    for method in METHODS:
        if model in method.fits:
            return method
    raise LookupError(f"No entry of the registry in dbt_project.yml has {model} among its fits.")


def is_idle(model: str, folders: Iterable[str], measures: Collection[str]) -> bool:
    """Whether a dbt model lies in the folder of a family that is off, or stores its fits."""
    owners = {method.family for method in METHODS if model in method.fits}
    return any(name in FAMILIES and name not in measures for name in {*folders, *owners})


def as_table() -> pa.Table:
    """The mart `methods`: a row for each figure of each method, or one if it has none."""
    rows = [row for method in METHODS for row in _rows(method)]
    return pa.Table.from_pylist([row | {"position": n} for n, row in enumerate(rows, 1)])


def _rows(method: Method) -> Iterator[dict[str, Any]]:
    figures = method.scores or method.indices
    for board in BOARDS.keys() & method.fills.keys() - figures.keys():  # tested, but not ranked
        figures = figures | {board: Figure(title=BOARDS[board], meaning="", board=board)}
    named: list[tuple[str | None, Figure | None]] = list(figures.items())
    for name, figure in named or [(None, None)]:
        yield {
            "measure": name,
            "method": method.method,
            "title": method.title,
            "family": method.family,
            "needs": FAMILIES[method.family].needs if method.family else " or ".join(QUOTES),
            "var_method": None if name == "var" else method.var,
            "distress": None if name == "var" else method.distress,
            "samples": ", ".join(method.samples) or None,
            "networks": ", ".join(method.networks) or None,
            "riskier": figure and figure.riskier,
            "backtested_as": figure and figure.board,
            "tested_as": figure and figure.test,
            "outcome": figure.outcome if figure and name in method.scores else None,
            "recommendation": method.recommendation,
            "fits": method.cost and method.cost.unit,
            "seconds_per_fit": method.cost and method.cost.seconds,
            "source": method.source,
        }
