"""The two tools that only the app has: a browser of tables, and the SQL box."""

import streamlit as st

from tailhouse.store.damage import damaged, is_damage
from tailhouse.store.own_models import RENEW
from tailhouse.text.sql import identifier
from tailhouse_app import markup, sandbox
from tailhouse_app.markup import when
from tailhouse_app.marts import Marts
from tailhouse_app.screen import Screen, download, mirroring

SHOWN_ROWS = 200

TABLES = """
    select table_name, comment from duckdb_tables() where schema_name = 'main' and not temporary
    union all
    select view_name, comment from duckdb_views()
    where schema_name = 'main' and not internal and not temporary
    order by all
"""

EXAMPLES = {
    "The entities": "select entity_id, name, kind, country, first_date, last_date\nfrom entities",
    "Who is riskiest now, by all measures": (
        "select rank, entity_id, best_rank, worst_rank\nfrom consensus_ranks\n"
        "qualify date = max(date) over ()\norder by rank"
    ),
    "Which methods pass their backtests": (
        "select measure, level, method, hit_rate, tick_loss, passes\nfrom scoreboard\n"
        "order by measure, level, rank"
    ),
    "The strongest static links": (
        "select network, level, source_id, target_id, weight\nfrom network_edges\n"
        "where date is null\norder by weight desc\nlimit 20"
    ),
    "SRISK if the market halves": (
        "select entity_id, srisk_at(beta, debt, market_cap, 0.5, 0.08) as shortfall\nfrom srisk\n"
        "where sample = 'forecast'\nqualify date = max(date) over ()\norder by shortfall desc"
    ),
}


def browse_tables(screen: Screen, marts: Marts) -> None:
    descriptions = dict(marts.query(TABLES).fillna("").itertuples(index=False))
    name = screen.choose("table", "Table", list(descriptions), default="entities")
    columns = marts.query(
        'select column_name as "Column", data_type as "Type", comment as "Meaning" '
        "from duckdb_columns() where schema_name = 'main' and table_name = $name "
        "and database_name = current_database() order by column_index",
        name=name,
    )
    columns["Meaning"] = columns.Meaning.astype("string").str.replace("`", "")
    screen.table(name, descriptions[name].replace("`", ""), columns)
    if name in marts.stale:
        screen.html(markup.gap(f"Its rows are stale. {RENEW}"))
        return
    screen.html(markup.heading("Its first rows", f"At most {SHOWN_ROWS}. Ask for others in SQL."))
    _show_answer(marts, f"from {identifier(name)} limit {SHOWN_ROWS}")


def sql_box(screen: Screen, marts: Marts) -> None:
    limits = f"{sandbox.SECONDS} seconds, {sandbox.WORKING_MEMORY} and {sandbox.ROWS:,} rows"
    screen.html(markup.heading("Ask in SQL", f"DuckDB's dialect. Read-only, and at most {limits}."))

    def take_example() -> None:
        st.query_params["sql"] = EXAMPLES[st.session_state["example"]]

    st.selectbox(
        "Start from an example", EXAMPLES, key="example", on_change=take_example, width=340
    )
    sql = st.query_params.get("sql", next(iter(EXAMPLES.values())))
    st.text_area("Query", height=150, **mirroring("sql", sql))
    st.button("Run", type="primary")
    if sql.strip():
        _show_answer(marts, sql)


def _show_answer(marts: Marts, sql: str) -> None:
    try:
        answer, has_more = sandbox.run_query(marts.file, sql)
    except sandbox.QueryRefusedError as refusal:
        st.html(markup.refusal(str(damaged(marts.file) if is_damage(refusal) else refusal)))
        return
    rows = answer.to_pandas()
    st.dataframe(rows, hide_index=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(when(has_more, "Only the first ") + markup.counted(len(rows), "row"))
        download(rows, "answer", "download answer")


TOOLS = {"Tables": browse_tables, "SQL": sql_box}
