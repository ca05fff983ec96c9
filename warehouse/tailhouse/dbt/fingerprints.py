"""Tell by their content whether a fit's inputs, or its code, are the same as last time."""

import ast
import sys
from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from datetime import date
from functools import cache
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

import numpy as np

import tailhouse_models

STATISTICS = Path(tailhouse_models.__file__).parent
DISTRIBUTIONS = {"sklearn": "scikit-learn"}


def fingerprint(value: Any) -> int:
    """64 bits that differ if any number, text, shape or order within the value does."""
    digest = sha256()
    for piece in _pieces(value):
        digest.update(piece)
    return int.from_bytes(digest.digest()[:8])


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, np.ndarray) and value.dtype != object:
        yield f"{value.dtype.str}{value.shape}".encode()
        yield value.tobytes()
    elif value is None or isinstance(value, str | int | float | np.generic | date | range | slice):
        yield f"{value!r},".encode()
    elif isinstance(value, list | tuple | np.ndarray):
        yield f"[{len(value)}:".encode()
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif is_dataclass(value):
        yield from _pieces(vars(value))
    else:
        raise TypeError(f"A fit's input must be plain data, not {type(value).__name__}.")


def statistics_version() -> int:
    """It changes whenever any module's `code_version` does."""
    files = (file.relative_to(STATISTICS.parent) for file in sorted(STATISTICS.rglob("*.py")))
    modules = (".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files)
    return fingerprint([code_version(module) for module in modules])


@cache
def code_version(module: str) -> int:
    """Of a module of the statistics: its code, all that it imports, and their libraries' versions.

    So no one has to remember to raise a number, and a change refits only the methods that use it.
    """
    if module.partition(".")[0] != STATISTICS.name:
        raise ValueError(f"A fit must live in {STATISTICS.name}, where edits are seen: {module}.")
    parts, waiting = {}, [module]
    while waiting:
        if (name := waiting.pop()) not in parts:
            parts[name], imports = _source_and_imports(name)
            waiting += imports
    return fingerprint(sorted(parts.items()))


@cache
def _source_and_imports(name: str) -> tuple[str, list[str]]:
    root, *inner = name.split(".")
    if root != STATISTICS.name:
        return library_version(root), []
    place, parent = STATISTICS.joinpath(*inner), name.rpartition(".")[0]
    if (place / "__init__.py").is_file():
        file, package = place / "__init__.py", name
    else:
        file, package = place.with_suffix(".py"), parent
    # Python runs a module's packages first. A name within a module has no file of its own.
    imports = [parent] if parent else []
    source = file.read_text(encoding="utf-8") if file.is_file() else ""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            imports += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            imports += [origin, *(f"{origin}.{alias.name}" for alias in node.names)]
    return source, imports


@cache
def library_version(package: str) -> str:
    if package in sys.stdlib_module_names:
        return ""
    try:
        return version(DISTRIBUTIONS.get(package, package))
    except PackageNotFoundError:
        return ""
