"""Why a fit was skipped, or is in doubt: a code and its figures. The product words the codes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from tailhouse_models.core.arrays import Rows


class Note(NamedTuple):
    reason: str
    figures: dict[str, Any]


Results = Sequence[Rows | Note]


def note(reason: str, **figures: Any) -> Note:
    """`entity_id` and `date` say whom and when it concerns, and a `count` adds up over tasks."""
    return Note(reason, figures)
