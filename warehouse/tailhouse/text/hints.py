"""Phrases that messages share: the nearest valid name, and short lists."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_QUOTE = 60


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` most resembles, whatever its letter case, if any is close."""
    by_folded = {choice.casefold(): choice for choice in choices}
    close = get_close_matches(word.casefold(), by_folded, n=1)
    return by_folded[close[0]] if close else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """' Did you mean …?', to append to a sentence, or '' when no choice is close."""
    choice = nearest(word, choices)
    return f" Did you mean {quoted(choice)}?" if choice else ""


def listed(names: Iterable[str], limit: int = 20) -> str:
    """The names with commas between, cut short when there are many."""
    names = list(names)
    shown = ", ".join(names[:limit])
    hidden = len(names) - limit
    return f"{shown} and {hidden} more" if hidden > 0 else shown or "none"


def quoted(value: object) -> str:
    """A user's value as a message shows it: in quotes, on one line, and not too long."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")
