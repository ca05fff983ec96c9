"""Choose among tables that stand one beneath another, and pass over a header that is repeated."""

import re
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.settings.files import setting_line
from tailhouse.study.readers.framing import Frame, is_below_the_data, row_of
from tailhouse.study.readers.numbers import is_missing, looks_like_number
from tailhouse.study.readers.schemas import Finding
from tailhouse.study.readers.sheet import Body, Row
from tailhouse.study.readers.vocabulary import field_rank, is_date_name, is_field
from tailhouse.text.hints import quoted

_UNKNOWN, _UNWANTED = 50, 99  # as ranks of a title
_LONGEST_FIELD = 3  # in words


class _Block(NamedTuple):
    above: list[Row]
    start: int
    stop: int

    @property
    def title(self) -> str:
        lone = (row for row in self.above[:-1] if sum(map(bool, row)) == 1)
        return " ".join(cell for row in lone for cell in row if cell)


def one_table(frame: Frame, input_name: str) -> Frame:
    blocks = _blocks(frame)
    if (chosen := frame.sheet.options.block) is not None and chosen > len(blocks):
        raise InputError(
            f"{frame.sheet.file}: it has {len(blocks)} table(s), so there is no block {chosen}.\n"
            "Correct the setting files."
        )
    if len(blocks) == 1:
        return frame
    if chosen is None and all(block.above == frame.above[-len(block.above) :] for block in blocks):
        # Downloads that were joined end to end.
        kept = {row for block in blocks for row in range(block.start, block.stop)}
        return frame.keeping(pa.array([row in kept for row in range(len(frame.rows))]))

    block = blocks[chosen - 1] if chosen else _best(frame, blocks, input_name)
    rows = frame.rows[block.start : block.stop]
    detail = f"Of {len(blocks)} tables, only that from {frame.sheet.locate(rows[0])} is read."
    return replace(
        frame,
        above=block.above,
        columns=[cells[block.start : block.stop] for cells in frame.columns],
        rows=rows,
        findings=[*frame.findings, Finding("skipped_rows", detail, frame.sheet.file)],
    )


def _blocks(frame: Frame) -> list[_Block]:
    """A further header has words where the first has, and beside them no date."""
    dates, body, blocks = frame.columns[frame.date_column], Body(frame.columns), []
    beside = next(
        (i for i, cell in enumerate(frame.above[-1]) if cell and i != frame.date_column), None
    )
    above, start = frame.above, 0
    if beside is not None and all(
        pa.types.is_string(c.type) for c in (dates, frame.columns[beside])
    ):
        is_undated = pc.invert(pc.match_substring_regex(dates, r"\d")).fill_null(True)
        is_named = pc.and_(is_undated, frame.columns[beside].is_valid())
        for number in pc.indices_nonzero(is_named).to_pylist():
            if start < number < len(dates) - 1 and _is_header(row_of(body, number), frame):
                stop = number
                while stop > start + 1 and _is_title(row_of(body, stop - 1), frame):
                    stop -= 1
                blocks.append(_Block(above, start, stop))
                above, start = [row_of(body, row) for row in range(stop, number + 1)], number + 1
    return [*blocks, _Block(above, start, len(dates))]


def _is_header(row: Row, frame: Frame) -> bool:
    label, filled = row[frame.date_column], [cell for cell in row if not is_missing(cell)]
    is_words = bool(filled) and not label and not any(map(looks_like_number, filled))
    return row == frame.above[-1] or is_date_name(label) or is_words


def _is_title(row: Row, frame: Frame) -> bool:
    return row in frame.above or is_below_the_data(row, frame.date_column, set())


def _best(frame: Frame, blocks: list[_Block], input_name: str) -> _Block:
    """By their titles. One that says nothing is taken only if all the others are something else."""
    ranks = [_title_rank(block.title, input_name) for block in blocks]
    best, second = sorted(ranks)[:2]
    if best < second and second != _UNKNOWN:
        return blocks[ranks.index(best)]
    lines = [
        f"  {setting_line(frame.sheet.path, 'block', number)}   # {quoted(block.title)}"
        for number, block in enumerate(blocks[:6], 1)
    ]
    place = frame.sheet.locate(frame.rows[blocks[0].stop])
    raise InputError(
        f"{frame.sheet.file}, {place}: another table begins, and it is ambiguous which holds the "
        f"{input_name.replace('_', ' ')}.\n"
        "Give each a file of its own, or add one line to study.yml:\n" + "\n".join(lines)
    )


def _title_rank(title: str, input_name: str) -> int:
    words = [word.removesuffix("s") for word in re.findall(r"\w+", title.lower())[:40]]
    phrases = [
        " ".join(words[i : i + n]) for i in range(len(words)) for n in range(1, _LONGEST_FIELD + 1)
    ]
    ranks = {phrase: field_rank(phrase, input_name) for phrase in phrases if is_field(phrase)}
    wanted = {phrase: rank for phrase, rank in ranks.items() if rank is not None}
    # "Open prices" are no prices to take, but a "total return index" is no return.
    if any(all(phrase not in longer for longer in wanted) for phrase in ranks):
        return _UNWANTED
    return min(wanted.values(), default=_UNKNOWN)
