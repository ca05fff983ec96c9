"""The names that the manual shows, as one line of text for each.

`make surface` runs this module on the demo, to record a release in tests/promises/surface.txt.
"""

import inspect
import sys
from pathlib import Path

import typer

import tailhouse
from helpers.browser import SECTIONS
from helpers.warehouses import CHECKOUT, Warehouse
from tailhouse.cli.commands import app
from tailhouse.registry import FAMILIES
from tailhouse.settings.general import Settings

RECORD = CHECKOUT / "tests" / "promises" / "surface.txt"


def surface(warehouse: Warehouse) -> list[str]:
    return [
        *_commands("tailhouse", typer.main.get_command(app)),
        *_python_names(),
        *_settings("", Settings.model_json_schema()),
        *_tables(warehouse),
        *(f"page /{page.lower()}?view={view}" for page, view in SECTIONS),
    ]


def _commands(name, command):
    yield f"command {name}"
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    for parameter in command.params:
        is_argument = parameter in arguments
        for flag in [f"#{arguments.index(parameter) + 1}"] if is_argument else parameter.opts:
            yield f"command {name} {flag}"
            for choice in getattr(parameter.type_descriptor.annotation, "__members__", ()):
                yield f"command {name} {flag} takes {choice}"
    for inner, subcommand in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {inner}", subcommand)


def _python_names():
    for name in tailhouse.__all__:
        thing = getattr(tailhouse, name)
        if inspect.isclass(thing):
            yield from (f"python {name} is a {base.__name__}" for base in thing.__mro__[1:-2])
            continue
        yield from (f"python {name} {own}" for own in inspect.signature(thing).parameters)


def _settings(prefix, schema, definitions=None):
    definitions = definitions or schema["$defs"]
    for name, field in schema["properties"].items():
        if "$ref" in field:
            section = definitions[field["$ref"].rpartition("/")[2]]
            yield from _settings(f"{name}.", section, definitions)
        else:
            yield f"setting {prefix}{name}"
            for choice in _choices(field, definitions):
                yield f"setting {prefix}{name} takes {choice}"


def _choices(field, definitions):
    """The words that a setting accepts, at any depth."""
    if isinstance(field, list):
        return [choice for item in field for choice in _choices(item, definitions)]
    if not isinstance(field, dict):
        return []
    if "$ref" in field:
        inner = definitions[field["$ref"].rpartition("/")[2]]["properties"]
        return [*inner, *_choices(list(inner.values()), definitions)]
    return [*field.get("enum", ()), *_choices(list(field.values()), definitions)]


def _tables(warehouse):
    for mart, columns in warehouse.marts().items():
        yield from (f"mart {mart} {column} {kind}" for column, kind in columns.items())
    macros = warehouse.query(
        "select function_name, parameters from duckdb_functions() where not internal order by all"
    )
    yield from (f"macro {name}({', '.join(inputs)})" for name, inputs in macros.values)
    yield from (f"setting measures takes {measure}" for measure in FAMILIES)
    # The demo has every input, so these are the methods that a default build gives.
    for mart, key in {
        "entity_scores": "measure, method",
        "backtests": "measure, method",
        "systemic_indices": "index_name, method",
        "network_stats": "network",
    }.items():
        for row in warehouse.query(f"select distinct {key} from {mart} order by all").values:
            yield f"rows of {mart}: {' '.join(row)}"


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in surface(Warehouse(Path(sys.argv[1])))))
