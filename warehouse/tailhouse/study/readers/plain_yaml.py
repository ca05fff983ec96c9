"""YAML that loses nothing: NO, ON and 0005 stay text, and a repeated key is refused."""

from typing import Any

import yaml

from tailhouse.errors import InputError
from tailhouse.study.readers import limits
from tailhouse.study.readers.encoding import decode_text
from tailhouse.text.hints import quoted

_NULLS = ("", "~", "null")


def read_yaml_map(data: bytes, file: str) -> dict[str, Any]:
    """The map that a file holds; an empty one if the file has only comments."""
    text, _ = decode_text(data, file)
    content = parse_yaml(text, origin=file)
    if not isinstance(content, dict | None):
        raise InputError(
            f"{file}: expected settings, but found {quoted(content)}.\n"
            "Write one to a line, with a space after the colon, as in `window: 250`."
        )
    return content or {}


def parse_yaml(text: str, origin: str) -> Any:
    """Maps, lists, text, None, and those numbers that print back exactly as they were written."""
    try:
        _refuse_oversized(text, origin)
        root = yaml.compose(text, Loader=yaml.BaseLoader)
        return None if root is None else _value(root, origin)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{origin}, line {mark.line + 1}" if mark else origin
        cause = getattr(error, "problem", None) or str(error).splitlines()[0]
        raise InputError(
            f"{place}: this is not valid YAML: {cause}.\n"
            "Indent with spaces, close each bracket, and quote text that has : { } or #."
        ) from None
    except RecursionError:
        raise InputError(f"{origin}: the YAML nests without end. Write it out plainly.") from None


def _refuse_oversized(text: str, origin: str) -> None:
    """Before anything is built: a few lines of aliases can stand for billions of values."""
    values, opened, sizes = 0, [], {}
    for event in yaml.parse(text, Loader=yaml.BaseLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = values - before
        values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(opened) > limits.YAML_DEPTH or values > limits.YAML_VALUES:
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise InputError(
                f"{origin}, line {line}: the YAML is over the limit of {limits.YAML_DEPTH} levels "
                f"of nesting, or of {limits.YAML_VALUES:,} values.\nWrite it out plainly."
            )


def _value(node: yaml.Node, origin: str) -> Any:
    if isinstance(node, yaml.MappingNode):
        return _map(node, origin)
    if isinstance(node, yaml.SequenceNode):
        return [_value(item, origin) for item in node.value]
    assert isinstance(node, yaml.ScalarNode)
    return node.value if node.style else _unquoted(node.value)


def _map(node: yaml.MappingNode, origin: str) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in node.value:
        place = f"{origin}, line {key.start_mark.line + 1}"
        if not isinstance(key, yaml.ScalarNode):
            raise InputError(f"{place}: a key must be a name. Quote text that has brackets.")
        own = _value(value, origin)
        if key.value in entries and (own := _joined(key.value, entries[key.value], own)) is None:
            raise InputError(f"{place}: {quoted(key.value)} is given twice. Keep one.")
        entries[key.value] = own
    return entries


def _joined(key: str, earlier: Any, later: Any) -> Any:
    """Refusals offer lines of these two settings, which users paste one beneath another."""
    if key == "corrections" and isinstance(earlier, list) and isinstance(later, list):
        return earlier + later
    if key == "files" and isinstance(earlier, dict) and isinstance(later, dict):
        entries = [*earlier.items(), *later.items()]
        if all(isinstance(settings, dict) for _, settings in entries):
            return {path: earlier.get(path, {}) | settings for path, settings in entries}
    return None


def _unquoted(text: str) -> str | int | float | None:
    if text in _NULLS:
        return None
    for kind in (int, float):
        try:
            number = kind(text)
        except ValueError:
            continue
        if str(number) == text and text[-1].isdigit():
            return number
    return text
