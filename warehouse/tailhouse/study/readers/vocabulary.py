"""What headers call the date, the id and the fields of a quote, in the common languages."""

import re
import unicodedata
from functools import cache, lru_cache

_DATE = (
    "dates?|day|month|period|time|date_?time|timestamp|time_period|(observation|trade|trading|price|"
    "as_of|exchange)_?date|caldt|(dly|mth)caldt|datadate|fecha|datum|data|dato|jour|tag|tarih|paivamaara|"
    "дата|日付|年月日|基準日|日期|交易日期|날짜|일자"
)
# Best first: a permanent number before a ticker, which can change hands, and that before a name.
_IDS = (
    "(entity|series)(_?(id|code|key))?|id|variable|データコード",
    "permno|gvkey",
    "code|ticker|symbol|tic|ric|symbole|simbolo|instrument|security|コード|銘柄コード",
    "isin|cusip|sedol|wkn",
    "name|nom|nombre|nome|company|firm",
)
_ADJUSTED = (
    "adj(usted)?_?(close|price|last)(_price)?|adjusted|close_?adj(usted)?|cierre_ajustado|"
    "cloture_ajustee|(adj|bereinigter|angepasster)_?schluss(kurs)?|chiusura_(aggiustata|rettificata|adj)|"
    "adj_close_adjusted.*|fechamento_ajustado|調整後終値|終値調整値"
)
_CLOSE = (
    "clos(e|ing)(_?(last|price))?|close_close_price.*|price_close|(dly|mth)?prc|prccd|cierre|cloture|"
    "schluss(kurs)?|chiusura|fechamento|slot(koers)?|zamkni.cie|kapan.s|закрытие|終値|收盘价?|收盤價?|종가"
)
_LAST = "(px_)?last(_price)?|ultimo|dernier|zuletzt|letzter|laatste|senaste|ostatnio|simdi"
_PRICE = "prices?|px|(px_)?mid|kurs|preis|precio|prix|cours|prezzo|preco|koers|цена|株価"
_VALUE = "(obs_)?values?|valor|valeur|wert|valore"
_RETURN = "(dly|mth|period_|log_|simple_|total_)?ret(urns?)?|rendite|rendement"
_CAP = "(cur_)?(market|mkt)_?(cap(itali[sz]ation)?s?|value)|(dly|mth)cap"
_SPREAD = "(par_|cds_|mid_)?spread(_?(bps?|5y))?|cds"
_OTHER_FIELDS = (
    "(px_|adj_)?(open|high|low|volume|bid|ask)(_price)?|vol|turnover|change|chg|var|dividends|"
    "stock_splits|openint|shrout|apertura|maximo|minimo|volumen|ouv(erture)?|(plus_)?(haut|bas)|"
    "eroffn(ung(skurs)?)?|erster|(tages)?(hoch|tief)|massimo|minimo|abertura|m(ax|in)ima|otwarcie|"
    "najwy.szy|najni.szy|wolumen|始値|高値|安値|出来高|开盘|最高|最低|成交量|"
    "max|min|wol|hoog|laag|oppen|hogst|lagst|ac.l.s|yuksek|dusuk|hac|откр|макс|мин|объем|高|低|交易量|"
    "시가|고가|저가|거래량"
)
_UNITS = "units?|einheit|unite|unidad|単位|currency|wahrung|frequency|dimension|source"

# For each input, the fields that can hold its values, best first.
_QUOTE = (_ADJUSTED, _CLOSE, _LAST, _PRICE, _VALUE)
_WANTED = {
    "prices": _QUOTE,
    "state_variables": _QUOTE,
    "cds": (_SPREAD, *_QUOTE),
    "returns": (_RETURN, _VALUE),
    "market_caps": (_CAP, _VALUE),
}


@lru_cache(maxsize=1 << 16)
def plain_name(header: str) -> str:
    """'Adj Close' as 'adj_close', '<CLOSE>' or '4. close' as 'close', 'Prix (€)' as 'prix'."""
    text = re.sub(r"^\d[a-z]?\. |(?<=\S)\s*\([^()]*\)$", "", header[:200].casefold())
    letters = (c for c in unicodedata.normalize("NFKD", text) if not "\u0300" <= c <= "\u036f")
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFC", "".join(letters))).strip("_")


def _rank(header: str | None, patterns: tuple[str, ...]) -> int | None:
    match = _first_of(patterns).fullmatch(plain_name(header or ""))
    return int(str(match.lastgroup)[1:]) if match else None


@cache
def _first_of(patterns: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<_{i}>{pattern})" for i, pattern in enumerate(patterns)))


def is_date_name(header: str | None) -> bool:
    return _rank(header, (_DATE,)) is not None


def is_unit_label(label: str | None) -> bool:
    return _rank(label, (_UNITS,)) is not None


def id_rank(header: str | None) -> int | None:
    """How good an id a column of this name holds, from 0; None if it holds none."""
    return _rank(header, _IDS)


def field_rank(header: str | None, input_name: str) -> int | None:
    """How well a field of this name suits an input, from 0; None if it does not."""
    return _rank(header, _WANTED[input_name])


def is_close(header: str | None) -> bool:
    return _rank(header, (_ADJUSTED, _CLOSE, _LAST)) is not None


def is_field(header: str | None) -> bool:
    return _rank(header, (*_QUOTE, _RETURN, _CAP, _SPREAD, _OTHER_FIELDS)) is not None
