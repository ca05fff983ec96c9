"""Find the glossary's terms in a text."""

import re
from pathlib import Path

import yaml

_ENTRIES = yaml.safe_load(Path(__file__).with_name("terms.yml").read_text(encoding="utf-8"))
MEANINGS: dict[str, str] = {term: entry["means"] for term, entry in _ENTRIES.items()}


def _pattern(term: str) -> re.Pattern[str]:
    """An abbreviation keeps its case, and is no part of a longer one."""
    form = _ENTRIES[term].get("as", re.escape(term) + r"s?\b")
    is_abbreviation = sum(letter.isupper() for letter in term) > 1
    return re.compile(rf"(?<!\w)(?:{form})", 0 if is_abbreviation else re.IGNORECASE)


_PATTERNS = {term: _pattern(term) for term in _ENTRIES}


def terms_in(text: str) -> dict[str, str]:
    """With their meanings, in the order in which they come."""
    found = {term: hit.start() for term, form in _PATTERNS.items() if (hit := form.search(text))}
    return {term: MEANINGS[term] for term in sorted(found, key=lambda term: found[term])}
