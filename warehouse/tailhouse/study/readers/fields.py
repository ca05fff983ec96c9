"""Choose which of a quote's fields holds its values, and which others adjust them."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.settings.files import setting_line
from tailhouse.study.readers.framing import Frame
from tailhouse.study.readers.grid import repeated_header
from tailhouse.study.readers.numbers import digits_of
from tailhouse.study.readers.vocabulary import field_rank, is_field, names_a, plain_name
from tailhouse.text.hints import did_you_mean, listed, quoted

# India's exchange lists a firm's bonds and block deals under its symbol too.
SHARE_SEGMENTS = ("EQ", "BE", "BZ", "SM", "ST")


class Choice(NamedTuple):
    """Columns of a frame. Each of the others is a `divisor`, `multiplier`, `factor` or `ask`."""

    column: int
    field: str = ""
    others: tuple[tuple[str, int], ...] = ()


def choose(frame: Frame, fields: Mapping[int, str], input_name: str) -> Choice:
    """The column that the settings name, as it stands; else the best that has values."""
    place = f"{frame.sheet.file}, {frame.sheet.locate(frame.rows[0] - 1)}"
    if wanted := frame.sheet.options.column:
        best = [i for i, field in fields.items() if field.casefold() == wanted.casefold()]
        if not best:
            raise InputError(
                f"{place}: there is no column {quoted(wanted)}."
                f"{did_you_mean(wanted, fields.values())}\nChoose from: {listed(fields.values())}."
            )
        return _only(frame, best, fields, input_name, place)

    filled = {i: f for i, f in fields.items() if frame.columns[i].null_count < len(frame.rows)}
    filled = filled or dict(fields)
    ranks = {i: field_rank(field, input_name) for i, field in filled.items()}
    least = min((rank for rank in ranks.values() if rank is not None), default=None)
    best = [i for i, rank in ranks.items() if rank == least]
    if input_name == "cds" and (mid := _from_bid_and_ask(frame, filled, best, least is None)):
        return mid
    if least is None and input_name != "state_variables":
        best = [i for i in best if not is_field(fields[i]) or _is_a_quote(fields[i], input_name)]
        if filled and not best:
            raise InputError(
                f"{place}: no column holds {input_name.replace('_', ' ')}; there are only "
                f"{listed(dict.fromkeys(filled.values()))}.\n"
                "Add one, or move the file to the input that it holds."
            )
        if len(best) == 1 and len(filled) > 1 and is_field(fields[best[0]]):
            raise _ambiguity(frame, [fields[best[0]]], input_name, place)
    choice = _only(frame, best, fields, input_name, place)
    if input_name == "prices" and not names_a("adjusted", choice.field):
        return choice._replace(others=_factors(frame, filled))
    return choice


def _only(
    frame: Frame, best: list[int], fields: Mapping[int, str], input_name: str, place: str
) -> Choice:
    names = [fields[i] for i in best]
    if len(best) == 1:
        return Choice(best[0], names[0])
    if not names:
        raise InputError(f"{place}: there is no column of values.\nAdd one.")
    if len(set(names)) == 1:
        raise repeated_header(place, names[0])
    raise _ambiguity(frame, names, input_name, place)


def _is_a_quote(field: str, input_name: str) -> bool:
    """Though not the one that is wanted: an open is a price, and a share count is none."""
    kinds = {"prices": ("range", "bid", "ask"), "cds": ("bid", "ask", "tenor")}.get(input_name, ())
    return any(names_a(kind, field) for kind in kinds)


def _ambiguity(frame: Frame, names: list[str], input_name: str, place: str) -> InputError:
    lines = [f"  {setting_line(frame.sheet.path, 'column', name)}" for name in names[:6]]
    return InputError(
        f"{place}: it is ambiguous which column holds the {input_name.replace('_', ' ')}: "
        f"{listed(names)}.\nName it in study.yml, as in one of:\n" + "\n".join(lines)
    )


def _factors(frame: Frame, fields: Mapping[int, str]) -> tuple[tuple[str, int], ...]:
    """CRSP's, Compustat's and Tushare's are known. Another `factor` can run either way."""
    is_tushare = any(plain_name(frame.header(i)) == "ts_code" for i in range(len(frame.columns)))
    found = []
    for i, field in fields.items():
        if names_a("divisor", field):
            found.append(("divisor", i))
        elif names_a("multiplier", field) or (is_tushare and names_a("factor", field)):
            found.append(("multiplier", i))
        elif names_a("factor", field) and len(frame.columns[i].unique()) > 1:
            found.append(("factor", i))
    return tuple(found)


def _from_bid_and_ask(
    frame: Frame, fields: Mapping[int, str], best: list[int], has_no_quote: bool
) -> Choice | None:
    """Their mean, where there is no other quote but a Spread that is their difference."""
    bids, asks = ([i for i in fields if names_a(side, fields[i])] for side in ("bid", "ask"))
    if len(bids) != 1 or len(asks) != 1:
        return None
    if not has_no_quote:
        spread, bid, ask = (digits_of(frame.columns[i]) for i in (best[0], bids[0], asks[0]))
        is_nearer = np.abs(spread - (ask - bid)) < np.abs(spread - (ask + bid) / 2)
        if not (
            names_a("spread", fields[best[0]]) and 2 * is_nearer.sum() > np.isfinite(spread).sum()
        ):
            return None
    return Choice(
        bids[0], f"the mean of {fields[bids[0]]} and {fields[asks[0]]}", (("ask", asks[0]),)
    )


def wanted_rows(frame: Frame, input_name: str) -> tuple[Frame, set[int]]:
    """Those of five years, or of shares; and the columns that gave the tenor or the segment."""
    used = set()
    for i, cells in enumerate(frame.columns[:40]):
        name = plain_name(frame.header(i))
        if name not in ("tenor", "term", "maturity", "series", "sctysrs") or i == frame.date_column:
            continue
        text = cells.cast(pa.string())
        values = text.drop_null().unique().to_pylist()
        tenors = {v: f"{v}y" if name == "tenor" and v.isdigit() else v for v in values}
        if input_name == "cds" and values and all(names_a("tenor", v) for v in tenors.values()):
            kept = [value for value, tenor in tenors.items() if names_a("five years", tenor)]
            why = "of other tenors than five years"
            if not kept:
                raise InputError(
                    f"{frame.sheet.file}: it has the tenors {listed(values)}, but not five years.\n"
                    f"Supply that one, or remove the column {quoted(frame.header(i))}."
                )
        elif "EQ" in values and any(
            names_a("close", frame.header(j)) for j in range(len(frame.columns))
        ):
            kept, why = list(SHARE_SEGMENTS), "of other segments than shares"
        else:
            continue
        frame = frame.keeping(pc.is_in(text, pa.array(kept)), why)
        used.add(i)
    return frame, used
