"""CDS risk in its four layers, and its networks."""

from tailhouse_app.canvas import Canvas
from tailhouse_app.charts import comparisons, series
from tailhouse_app.charts.style import PALETTE, Axis
from tailhouse_app.markup import when
from tailhouse_app.marts import Marts, required
from tailhouse_app.views import choices, graphs
from tailhouse_app.views.labels import NO_CDS

LAYERS = ["common", "joint", "financial", "idiosyncratic"]
MEANING = (
    "Common risk is shared by everyone; joint by a country's banks and its sovereign; financial by "
    "its banks; idiosyncratic by no one."
)
SHARE = Axis("share", "Share of default intensity", ".0%")
SPREAD = Axis("spread_bp", "Five-year spread, basis points", ",.0f")
WIDER = "A wider spread is a higher price for insuring its debt."
MOST_ROWS = 40
NO_LAYERS = (
    "There are no layers. They need CDS quotes of two banks and a sovereign of one country, as "
    "named in entities.csv, over more periods than the setting `cds.window`."
)
NO_NETWORK = "There is no CDS network. It needs more periods than the setting `cds.network_window`."


def bank_layers(canvas: Canvas, marts: Marts) -> None:
    bank = _bank(canvas, marts)
    required({bank} & set(_named(marts, "bank")), NO_LAYERS)
    rows = marts.rows("cds_intensities", f"date, {', '.join(LAYERS)}", entity_id=bank).dropna()
    rows = choices.period(canvas, marts, rows)
    y = Axis("intensity", "Default intensity, a year", ".2%")
    chart = series.stack(rows, LAYERS, y, choices.events(marts))
    canvas.figure(f"{marts.names[bank]}: its default risk, in four layers", MEANING, chart, rows)


def bank_shares(canvas: Canvas, marts: Marts) -> None:
    _named(marts, "bank")
    _mean_shares(canvas, marts, "bank")


def bank_spread(canvas: Canvas, marts: Marts) -> None:
    bank = _bank(canvas, marts)
    rows = marts.rows("cds_intensities", "date, spread_bp, intensity", entity_id=bank).dropna()
    rows = choices.period(canvas, marts, rows)
    chart = series.lines(rows, SPREAD, choices.events(marts))
    canvas.figure(f"{marts.names[bank]}: its CDS spread", WIDER, chart, rows)


def group_layers(canvas: Canvas, marts: Marts) -> None:
    _named(marts, "bank")
    groups = marts.rows("cds_shares", "distinct scope, name", span_kind="trailing")
    names = {
        f"{scope}:{name}": "All countries" if scope == "all" else f"{name} ({scope})"
        for scope, name in groups[groups.scope != "bank"].itertuples(index=False)
    }
    layers_of(
        canvas, marts, *canvas.choose("group", "Place", required(names, NO_LAYERS)).split(":", 1)
    )
    for scope in ("country", "region"):
        _mean_shares(canvas, marts, scope, half=True)


def layers_of(canvas: Canvas, marts: Marts, scope: str, name: str) -> None:
    key = {"scope": scope, "span_kind": "trailing"} | ({} if scope == "all" else {"name": name})
    rows = required(marts.rows("cds_shares", f"date, {', '.join(LAYERS)}", **key), NO_LAYERS)
    canvas.figure(
        f"{'All countries' if scope == 'all' else name}: the layers' shares through time",
        f"Means over ten weeks. {MEANING}",
        series.stack(rows, LAYERS, SHARE, choices.events(marts)),
        rows,
    )


def spreads(canvas: Canvas, marts: Marts) -> None:
    rows = marts.query("""
        select coalesce(country, 'no country') as country, kind, date, avg(spread_bp) as spread_bp
        from cds_intensities inner join entities using (entity_id)
        where spread_bp > 0
        group by all order by all
    """)
    widest = required(rows, NO_CDS).groupby("country").spread_bp.mean().nlargest(len(PALETTE)).index
    names, events = sorted(widest), choices.events(marts)
    for kind, own in rows[rows.country.isin(widest)].groupby("kind"):
        canvas.figure(
            f"CDS spreads of {kind}s",
            f"The mean in each country, on a log scale. {WIDER}",
            series.lines(own, SPREAD, events, "country", names=names, type="log", nice=False),
            own,
        )


def networks(canvas: Canvas, marts: Marts) -> None:
    required(marts.query("from cds_stats limit 1"), NO_CDS)
    stats = marts.query("""
        select network, date, density from network_stats
        where network in ('cds_raw', 'cds_idiosyncratic') order by network desc, date
    """)
    date = canvas.choose_date(sorted(set(required(stats, NO_NETWORK).date)))
    order = graphs.ring(marts, "cds_raw")
    titles = {"cds_raw": "Raw spreads", "cds_idiosyncratic": "Idiosyncratic risk alone"}
    for network in stats.network[stats.date == date]:
        key = {"network": network, "date": date}
        nodes = marts.rows("network_nodes", "entity_id, out_strength", **key)
        nodes, by = graphs.with_groups(canvas, marts, nodes)
        title = f"{titles[network]}{choices.on(date)}"
        graphs.draw_graph(canvas, title, order, nodes, graphs.edges_of(marts, key), by)
    gap = " The gap between the lines is what the shared layers explain; the rest may be contagion."
    canvas.figure(
        "How many pairs are linked",
        "A link is a significant rank correlation." + when(stats.network.nunique() > 1, gap),
        series.lines(
            stats, Axis("density", "Share of pairs", ".0%"), choices.events(marts), "network"
        ),
        stats,
    )
    _named(marts, "bank")  # or say why there is no idiosyncratic network


def _bank(canvas: Canvas, marts: Marts) -> str:
    """By default, the riskiest of those that have layers."""
    quoted = marts.query("""
        select entity_id from entities semi join cds_intensities using (entity_id)
        where kind = 'institution' order by all
    """)
    names = choices.entity_names(marts, list(required(quoted, NO_CDS).entity_id))
    riskiest = marts.query("""
        select entity_id from cds_intensities inner join entities using (entity_id)
        where kind = 'institution' and idiosyncratic is not null
        order by date desc, intensity desc, entity_id limit 1
    """)
    default = next(iter(riskiest.entity_id), None)
    return str(canvas.choose("bank", "Bank", names, default))


def _named(marts: Marts, scope: str) -> list[str]:
    required(marts.query("from cds_stats limit 1"), NO_CDS)
    return list(required(marts.values("cds_shares", "name", scope=scope), NO_LAYERS))


def _mean_shares(canvas: Canvas, marts: Marts, scope: str, half: bool = False) -> None:
    rows = marts.rows("cds_shares", f"name, {', '.join(LAYERS)}", scope=scope, span_kind="all")
    if len(rows):
        shown = rows.nsmallest(MOST_ROWS, "idiosyncratic")
        shown = marts.named(shown, "name") if scope == "bank" else shown
        canvas.figure(
            f"The layers' mean shares, by {scope}",
            "Over all dates. Those with the least risk of their own come first.",
            comparisons.shares(shown, "name", LAYERS, SHARE),
            rows,
            half,
        )
