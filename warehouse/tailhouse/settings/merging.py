"""Lay sources of settings over one another, and blame the right one for a bad value."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from tailhouse.errors import InputError
from tailhouse.text.hints import did_you_mean, listed, quoted

Model = TypeVar("Model", bound=BaseModel)
KeyPath = tuple[str, ...]

_PLAINER_CAUSES = {
    "dict_type": "Write a map, such as {a: b}, or a list of names.",
    "tuple_type": "Write a list, such as [a, b].",
    "int_parsing": "Write a whole number.",
    "int_from_float": "Write a whole number.",
    "float_parsing": "Write a number, such as 0.05; a list goes in brackets.",
}


def merge_layers(model: type[Model], layers: Mapping[str, Mapping[str, Any]]) -> Model:
    """Validate `layers` (origin -> settings) as one `model`. Later layers win.

    Sections merge key by key. Any other value is replaced whole, unless a dotted key names
    one entry of a map. A null puts a setting back to its default.
    """
    merged: dict[str, Any] = {}
    origins: dict[KeyPath, str] = {}
    for origin, layer in layers.items():
        for path, entry, value in _assignments(model, layer, origin):
            _assign(merged, path, entry, value)
            origins[path if entry is None else (*path, entry)] = origin
    try:
        return model.model_validate(merged)
    except ValidationError as error:
        raise InputError(_explain(error.errors()[0], origins)) from None


def fields_of(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """Every setting in `model` by name, with those of sections as `section.name`."""
    fields: dict[str, FieldInfo] = {}
    for name, field in model.model_fields.items():
        if section := section_of(model, name):
            fields |= {f"{name}.{inner}": own for inner, own in fields_of(section).items()}
        else:
            fields[name] = field
    return fields


def section_of(model: type[BaseModel], name: str) -> type[BaseModel] | None:
    """The model of the field `name`, if that field is a section."""
    kind = model.model_fields[name].annotation
    return kind if isinstance(kind, type) and issubclass(kind, BaseModel) else None


def _is_map(model: type[BaseModel], name: str) -> bool:
    kind = model.model_fields[name].annotation
    return any(get_origin(option) is dict for option in (kind, *get_args(kind)))


def _assignments(
    model: type[BaseModel], layer: Mapping[str, Any], origin: str, parents: KeyPath = ()
) -> Iterator[tuple[KeyPath, str | None, Any]]:
    """Each (setting, entry of its map or None, value) that a layer gives."""
    for key, value in layer.items():
        name, _, rest = str(key).partition(".")
        path = (*parents, name)
        known = name in model.model_fields
        if known and (section := section_of(model, name)):
            inner = {rest: value} if rest else value or {}
            if not isinstance(inner, Mapping):
                raise InputError(
                    f"{origin}: {'.'.join(path)} is a section, and cannot be {quoted(value)}.\n"
                    f"Give its settings: {listed(fields_of(section))}."
                )
            yield from _assignments(section, inner, origin, path)
        elif known and (not rest or _is_map(model, name)):
            yield path, rest or None, value
        else:
            names = fields_of(model)
            raise InputError(
                f"{origin}: {quoted('.'.join((*parents, str(key))))} is not a setting."
                f"{did_you_mean(str(key), names)}\nChoose from: {listed(names)}."
            )


def _assign(merged: dict[str, Any], path: KeyPath, entry: str | None, value: Any) -> None:
    *sections, name = path
    for section in sections:
        merged = merged.setdefault(section, {})
    if entry is not None:
        merged[name] = {**_as_map(merged.get(name, {})), entry: value}
    elif value is None:
        merged.pop(name, None)
    else:
        merged[name] = value


def _as_map(value: Any) -> Mapping[str, Any]:
    """A map that may have been written as a list of its keys, or as one key."""
    if isinstance(value, Mapping):
        return value
    return dict.fromkeys(map(str, value if isinstance(value, list | tuple) else [value]))


def _explain(error: ErrorDetails, origins: Mapping[KeyPath, str]) -> str:
    path = tuple(part for part in error["loc"] if isinstance(part, str) and part != "[key]")
    if error["type"] == "value_error":
        cause = str(error["ctx"]["error"])
    elif error["type"] == "extra_forbidden":
        cause = "There is no such setting. `tailhouse init` writes a study.yml that lists them."
    elif error["type"] == "literal_error":
        choices = re.findall(r"'(.*?)'", error["ctx"]["expected"])
        hint = did_you_mean(str(error["input"]), choices)
        cause = f"{hint} Choose from: {listed(choices)}.".lstrip()
    else:
        cause = _PLAINER_CAUSES.get(error["type"], error["msg"].replace("Input", "It") + ".")

    blamed = [origin for given, origin in origins.items() if path[: len(given)] == given]
    if not blamed:  # A rule that spans several settings.
        return f"{' and '.join(dict.fromkeys(origins.values()))}: {cause}"
    if path[0] == "inputs":  # The value may be a password, put there by mistake.
        return f"{blamed[-1]}: {'.'.join(path)} is not valid.\n{cause}"
    return f"{blamed[-1]}: {'.'.join(path)} cannot be {quoted(error['input'])}.\n{cause}"
