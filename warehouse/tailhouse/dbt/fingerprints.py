"""Tell by their content whether a fit's inputs, or its code, are the same as last time."""

import ast
import sys
from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from datetime import date
from functools import cache
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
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
    return fingerprint([code_version(".".join(file.with_suffix("").parts)) for file in files])


@cache
def code_version(module: str) -> int:
    """Of a module of the statistics: its code, all that it imports, and their libraries' versions.

    So no one has to remember to raise a number, and a change refits only the methods that use it.
    """
    parts, waiting = {}, [module]
    while waiting:
        if (name := waiting.pop()) not in parts:
            parts[name], imports = _source_and_imports(name)
            waiting += imports
    return fingerprint(sorted(parts.items()))


@cache
def _source_and_imports(name: str) -> tuple[str, list[str]]:
    package, *inner = name.split(".")
    if package != tailhouse_models.__name__:
        return library_version(package), []
    file = STATISTICS.joinpath(*inner).with_suffix(".py")
    if not inner or not file.is_file():
        return "", []  # a package, or a name within a module
    source = file.read_text(encoding="utf-8")
    imports = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            imports += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            imports += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return source, imports


@cache
def library_version(package: str) -> str:
    if package in sys.stdlib_module_names:
        return ""
    try:
        return version(DISTRIBUTIONS.get(package, package))
    except PackageNotFoundError:
        return ""
