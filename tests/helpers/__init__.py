"""What tests share: write a study, build it, query it, run the command line, compare tables.

`helpers.studies` has the seeded studies behind the fixtures of `conftest.py`, and `helpers.twin`
is a plain, slow version of the mathematics that imports nothing from the product.
"""

from helpers.commands import assert_refused, run_cli, run_dbt
from helpers.tables import assert_close, assert_same_rows, cells, some_rows
from helpers.warehouses import CHECKOUT, Study, Warehouse

__all__ = [
    "CHECKOUT",
    "Study",
    "Warehouse",
    "assert_close",
    "assert_refused",
    "assert_same_rows",
    "cells",
    "run_cli",
    "run_dbt",
    "some_rows",
]
