"""All that users may rely on, as one line of text for each name.

`make surface` runs this module on the demo, to record a release in tests/promises/surface.txt.
"""

import inspect
import json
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
        *_settings("", Settings.model_json_schema(), Settings().model_dump(mode="json")),
        *_tables(warehouse),
        *(f"page /{page.lower()}?view={view}" for page, view in SECTIONS),
    ]


def _commands(name, command):
    yield f"command {name}"
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    for parameter in command.params:
        is_argument = parameter in arguments
        need = "required" if parameter.required else f"= {parameter.default}"
        many = " repeats" if parameter.multiple or parameter.nargs == -1 else ""
        for flag in [f"#{arguments.index(parameter) + 1}"] if is_argument else parameter.opts:
            yield f"command {name} {flag}{many} {need}"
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
        for place, parameter in enumerate(inspect.signature(thing).parameters.values(), 1):
            position = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"#{place}"
            need = "required" if parameter.default is parameter.empty else f"= {parameter.default}"
            yield f"python {name} {position} {parameter.name} {need}"


def _settings(prefix, schema, defaults, definitions=None):
    definitions = definitions or schema["$defs"]
    for name, field in schema["properties"].items():
        if "$ref" in field:
            section = definitions[field["$ref"].rpartition("/")[2]]
            yield from _settings(f"{name}.", section, defaults[name], definitions)
        else:
            yield f"setting {prefix}{name} = {json.dumps(defaults.get(name))}"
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
        for place, (column, kind) in enumerate(columns.items(), 1):
            yield f"mart {mart} #{place} {column} {kind}"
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
