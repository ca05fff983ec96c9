"""From a study's files to typed, long tables.

`files` finds them, and `text` and `parquet` decode each to a `grid` of cells. `dates` and
`numbers` read a grid's columns; `layouts`, `series` and `records` make the tables of `schemas`.
"""
