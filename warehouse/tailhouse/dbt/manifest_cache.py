"""A cache of the dbt project's parsed form, which saves seconds a build."""

import os
from contextlib import suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from dbt.contracts.graph.manifest import Manifest
from dbt.parser.manifest import extended_mashumuro_decoder

from tailhouse.project import project_files, project_folder


def manifest_cache() -> Path:
    """The cache file for the project as it is now.

    dbt's own partial parsing cannot serve: each build's new database path resets it.
    """
    project = project_folder()
    digest = sha256(f"{project} {version('dbt-core')} {version('dbt-duckdb')}".encode())
    for file in project_files():
        digest.update(str(file).encode() + file.read_bytes())
    folder = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(folder, "tailhouse", f"{digest.hexdigest()[:24]}.msgpack")


def load_manifest(cache: Path) -> Manifest | None:
    """None if the cache is absent or damaged, which only means that dbt parses again."""
    try:
        manifest: Manifest = Manifest.from_msgpack(
            cache.read_bytes(), decoder=extended_mashumuro_decoder
        )
    except Exception:
        return None
    manifest.build_flat_graph()
    return manifest


def save_manifest(target_folder: Path, cache: Path) -> None:
    """Keep what `dbt parse` wrote, in place of earlier projects', if the cache can be written."""
    with suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        by_age = sorted(cache.parent.glob("*.msgpack"), key=lambda file: file.stat().st_mtime)
        for old in by_age[:-4]:
            old.unlink()
        draft = cache.with_suffix(f".{os.getpid()}")
        draft.write_bytes((target_folder / "partial_parse.msgpack").read_bytes())
        draft.replace(cache)
