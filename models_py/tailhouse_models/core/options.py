"""The settings, as the statistics see them. Their types and defaults live with the product."""

from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import Any


class Options(SimpleNamespace):
    """An attribute for each setting, and for each section of them."""

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Options":
        return cls(**{k: cls.of(v) if isinstance(v, Mapping) else v for k, v in settings.items()})

    @property
    def window_samples(self) -> tuple[str, ...]:
        return tuple(sample for sample in self.samples if sample != "full")

    @property
    def var_levels(self) -> tuple[float, ...]:
        """The levels, and any other at which a CoVaR holds its source."""
        return tuple(dict.fromkeys([*self.levels, *map(self.source_level_of, self.levels)]))

    def source_level_of(self, level: float) -> float:
        return self.source_level or level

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
