"""From a study's files to typed, long tables.

`files` finds them, and `text`, `workbook` and `parquet` decode each to a `sheet` of cells.
`framing` finds the table among titles and notes, and `headers` and `layouts` pick its columns, by
the names in `vocabulary`. `dates` and `numbers` read that `grid`, and `series` and `records` make
the tables of `schemas`.
"""
