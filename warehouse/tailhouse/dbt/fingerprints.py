"""Tell by its content whether a fit's code is the same as last time."""

import ast
import sys
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import resolve_name
from pathlib import Path

import tailhouse_models
from tailhouse.store.hashing import fingerprint

STATISTICS = Path(tailhouse_models.__file__).parent
DISTRIBUTIONS = {"sklearn": "scikit-learn"}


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
