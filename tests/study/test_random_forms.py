"""One table, written in random combinations of forms, reads back equal or is called ambiguous."""

import csv
import random
from contextlib import suppress
from datetime import date, timedelta
from io import StringIO

import pytest

from tailhouse.errors import InputError

IDS = ["NA", "0005", "Société, SA", "三菱銀行", "BRK.B", "OPEN"]
DATE_FORMS = [
    *["%Y-%m-%d", "%Y%m%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "serial", "era"],
    *["%d-%b-%y", "%m/%d/%y", "%d.%m.%y", "%y/%m/%d", "%b %d, %Y", "%d %B %Y"],
    *["%Y-%m-%d 23:30:00-05:00", "%Y-%m-%dT00:00:00Z", "%d/%m/%Y 16:00"],
]
NUMBER_FORMS = [(".", ""), (".", ","), (".", " "), (".", "'"), (",", ""), (",", "."), (",", "\xa0")]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252", "cp932"]


def write_date(day, form):
    if form == "serial":
        return str((day - date(1899, 12, 30)).days)
    if form == "era":
        return f"H{day.year - 1988}.{day.month}.{day.day}"
    return day.strftime(form)


def random_file(rng):
    """The bytes of a file, and the {(id, date): value} that it holds."""
    encoding, date_form = rng.choice(ENCODINGS), rng.choice(DATE_FORMS)
    decimal, thousands = rng.choice(NUMBER_FORMS[: -1 if encoding == "cp932" else None])
    digits, scale = rng.choice([0, 2, 3, 6]), rng.choice([9, 900, 9e6])
    money, missing = (
        rng.choice(["{}", "{}", "${}", "{} USD"]),
        rng.choice(["", "NA", "#N/A N/A", "-"]),
    )
    ids = rng.sample([i for i in IDS if i.encode(encoding, "ignore").decode(encoding) == i], 3)
    start = date(rng.randint(1995, 2015), rng.randint(1, 12), rng.randint(1, 28))
    days = [start + timedelta(i) for i in range(rng.choice([3, 8, 40, 150]))][
        :: rng.choice([1, -1])
    ]
    # Rounded, a low price would never move, and so count as frozen.
    levels = {i: rng.uniform(1, scale) + 100 * (digits == 0) for i in ids}
    truth = {(i, d): round(levels[i] * rng.uniform(1, 1.09), digits) for i in ids for d in days}
    for key in rng.sample(sorted(truth), 2):
        del truth[key]

    def cell(name, day):
        if (name, day) not in truth:
            return missing
        marks = {ord("."): decimal, ord(","): thousands}
        return money.format(f"{truth[name, day]:,.{digits}f}".translate(marks))

    if rng.random() < 0.6:
        rows = [[rng.choice(["date", "DATE", "Fecha"]), *ids]]
        rows += [[write_date(day, date_form), *(cell(i, day) for i in ids)] for day in days]
    else:
        rows = [["Ticker", "Date", "Open", "Close"]]
        rows += [[i, write_date(day, date_form), "7", cell(i, day)] for i in ids for day in days]
    if rng.random() < 0.3:
        rows = [[str(number) if number else "", *row] for number, row in enumerate(rows)]
    if rng.random() < 0.3:
        rows = [["", *row, ""] for row in rows]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(len(rows)), [""] * rng.choice([1, len(rows[0])]))
    if rng.random() < 0.4:
        rows = [["Closing prices, daily"], ["Generated", "2024-01-05"], [], *rows]
    if rng.random() < 0.4:
        rows += [[], ["Source: a made-up vendor, 2024"]]

    separator, end = rng.choice(",;\t"), rng.choice(["\n", "\r\n", "\r"])
    text = StringIO(newline="")
    text.write(f"sep={separator}{end}" * (rng.random() < 0.2))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting).writerows(rows)
    return text.getvalue().encode(encoding), truth


@pytest.mark.parametrize("seed", range(4))
def test_a_table_reads_back_equal_or_is_refused_as_ambiguous(load, seed):
    rng, refused = random.Random(seed), 0
    for _ in range(100):
        data, truth = random_file(rng)
        try:
            rows = load({"prices.csv": data}).tables["prices"].to_pylist()
        except InputError as error:
            assert "is ambiguous" in str(error), data[:400]
            refused += 1
        else:
            assert {(r["series_id"], r["date"]): r["value"] for r in rows} == truth, data[:400]
    assert refused < 30  # many short columns of dates really are ambiguous


@pytest.mark.parametrize("name", ["prices.csv", "prices.xlsx", "entities.csv", "study.yml"])
def test_arbitrary_bytes_are_read_or_refused(load, name):
    rng = random.Random(0)
    for _ in range(100):
        data = bytearray(random_file(rng)[0][:600])
        for _ in range(rng.choice([1, 5, 40])):
            data[rng.randrange(len(data))] = rng.choice(b'",;\t\r\n .-/e09%\xff\x00')
        for content in (bytes(data), rng.randbytes(rng.randrange(200))):
            with suppress(InputError):
                load({name: content})
