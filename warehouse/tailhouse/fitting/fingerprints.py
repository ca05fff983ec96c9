"""Tell by its content whether code is the same as last time."""

import ast
import re
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import resolve_name
from pathlib import Path

import tailhouse_models
from tailhouse.project import PACKAGE, project_files
from tailhouse.store.hashing import fingerprint

STATISTICS = Path(tailhouse_models.__file__).parent
# Parsing only these takes a twentieth as long as parsing all the code.
IMPORTS = re.compile(r"^[ ]*((?:from [\w.]+ )?import (?:\([^)]*\)|[\w., *]+(?= *(?:#|$))))", re.M)
DISTRIBUTIONS = {"sklearn": "scikit-learn"}


def product_version() -> str:
    """Of all the code that shapes a warehouse."""
    return f"{fingerprint([_own_code(), statistics_version(), library_version('duckdb')]):016x}"


@cache
def _own_code() -> int:
    code = [*project_files(), *sorted(PACKAGE.rglob("*.py"))]
    return fingerprint([file.read_text(encoding="utf-8") for file in code])


def statistics_version() -> int:
    """It changes whenever any module's `code_version` does."""
    return fingerprint([code_version(module) for module in _modules()])


@cache
def _modules() -> list[str]:
    files = (file.relative_to(STATISTICS.parent) for file in sorted(STATISTICS.rglob("*.py")))
    return [".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files]


@cache
def code_version(module: str) -> int:
    """Of a module of the statistics: its code, all that it imports, and their libraries' versions.

    So no one has to remember to raise a number, and a change refits only the methods that use it.
    """
    if module.partition(".")[0] != STATISTICS.name:
        raise ValueError(f"A fit must live in {STATISTICS.name}, where edits are seen: {module}.")
    return fingerprint([(name, _source_and_imports(name)[0]) for name in imported_by([module])])


def imported_by(modules: Iterable[str]) -> list[str]:
    """The modules, and all that the statistics among them import in turn."""
    found, waiting = set(), list(modules)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += _source_and_imports(name)[1]
    return sorted(found)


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
    source = file.read_text(encoding="utf-8") if file.is_file() else ""
    return source, [parent] * bool(parent) + imports_in(source, package)


def imports_in(source: str, package: str) -> list[str]:
    imports = []
    for node in ast.parse("\n".join(IMPORTS.findall(source))).body:
        if isinstance(node, ast.Import):
            imports += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            imports += [origin, *(f"{origin}.{alias.name}" for alias in node.names)]
    return imports


@cache
def library_version(package: str) -> str:
    if package in sys.stdlib_module_names:
        return ""
    try:
        return version(DISTRIBUTIONS.get(package, package))
    except PackageNotFoundError:
        return ""
