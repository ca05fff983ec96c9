"""Lay an analyst's folder of models out as a dbt package, which joins the project's graph."""

import re
import shutil
from pathlib import Path

import yaml

from tailhouse.errors import InputError
from tailhouse.project import model_names
from tailhouse.text.hints import listed

PACKAGE, OWN = "own", "own-files"
KINDS = {"tests": "test", "macros": "macro", "seeds": "seed"}  # any other file is a model's
_SUFFIXES = {".sql", ".py", ".yml", ".yaml", ".md", ".csv"}
_NOT_MODELS = {"target", "logs", "dbt_packages", "dbt_project.yml", "profiles.yml", "study.yml"}
_IN_PROJECT = re.compile(rf"{OWN}[/\\](?:models[/\\])?")


def own_files(folder: Path) -> list[Path]:
    """Each relative to the folder."""
    if not folder.is_dir():
        raise InputError(f"There is no folder of models at {folder}.\n`tailhouse init` writes one.")
    found = (file.relative_to(folder) for file in sorted(folder.rglob("*")) if file.is_file())
    files = [
        file
        for file in found
        if file.suffix.lower() in _SUFFIXES
        and file.parts[0] not in _NOT_MODELS
        and not any(part.startswith((".", "__")) for part in file.parts)
    ]
    if not any(file.suffix != ".md" for file in files):
        raise InputError(f"{folder} holds no model or test.\nA model is a .sql or a .py file.")
    taken = model_names()
    models = [
        own for own in files if own.suffix.lower() in (".sql", ".py") and own.parts[0] not in KINDS
    ]
    if clashes := [str(folder / own) for own in models if own.stem.lower() in taken]:
        raise InputError(f"{listed(clashes)} has the name of a model of Tailhouse's.\nRename it.")
    return files


def lay_out(folder: Path, project: Path) -> None:
    for file in own_files(folder):
        copy = project / OWN / ("" if file.parts[0] in KINDS else "models") / file
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(folder / file, copy.with_suffix(file.suffix.lower()))
    settings = {
        "name": PACKAGE,
        "model-paths": [f"{OWN}/models"],
        **{f"{kind}-paths": [f"{OWN}/{name}"] for name, kind in KINDS.items()},
        "models": {"+materialized": "table", "+persist_docs": {"relation": True, "columns": True}},
    }
    (project / "dbt_project.yml").write_text(yaml.safe_dump(settings), encoding="utf-8")


def with_true_paths(text: str, folder: Path) -> str:
    """dbt's message about the copies, as one about the analyst's files."""
    return _IN_PROJECT.sub(lambda _: str(folder / "_")[:-1], text)
