"""The settings, as the statistics see them. Their types and defaults live with the product."""

from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import Any, Literal

# Whether a CoVaR holds its source at its VaR, or takes every date at or below that.
Distress = Literal["at", "at_or_below"]
# Below this, too few dates are in distress to fit a tail on. The macro source_level agrees.
RAREST_DISTRESS = 0.05


class Options(SimpleNamespace):
    """An attribute for each setting, and for each section of them."""

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Options":
        return cls(**{k: cls.of(v) if isinstance(v, Mapping) else v for k, v in settings.items()})

    @property
    def window_samples(self) -> tuple[str, ...]:
        return tuple(sample for sample in self.samples if sample != "full")

    def var_levels(self, distress: Distress = "at") -> tuple[float, ...]:
        """The levels, and any other at which a CoVaR holds its source."""
        sources = (self.source_level_of(level, distress) for level in self.levels)
        return tuple(dict.fromkeys([*self.levels, *sources]))

    def source_level_of(self, level: float, distress: Distress = "at") -> float:
        return self.source_level or (level if distress == "at" else max(level, RAREST_DISTRESS))

    def changed(self, **values: Any) -> "Options":
        return Options(**vars(self) | values)

    def only(self, names: Iterable[str]) -> "Options":
        """A copy that lacks every other option, so that no fit can read one unannounced."""
        chosen = Options()
        for name in names:
            section, _, option = name.partition(".")
            value = getattr(self, section)
            if option:
                setattr(vars(chosen).setdefault(section, Options()), option, getattr(value, option))
            else:
                setattr(chosen, section, value)
        return chosen
