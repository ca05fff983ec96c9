"""A cache of the dbt project's parsed form, which saves seconds a build."""

from contextlib import suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from dbt.contracts.graph.manifest import Manifest
from dbt.parser.manifest import extended_mashumuro_decoder

from tailhouse.cache import cache_file, keep
from tailhouse.project import project_files, project_folder


def manifest_cache() -> Path:
    """The cache file for the project as it is now.

    dbt's own partial parsing cannot serve: each build's new database path resets it.
    """
    project = project_folder()
    digest = sha256(f"{project} {version('dbt-core')} {version('dbt-duckdb')}".encode())
    for file in project_files():
        digest.update(str(file).encode() + file.read_bytes())
    return cache_file(f"{digest.hexdigest()[:24]}.msgpack")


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
    """Keep what `dbt parse` wrote."""
    with suppress(OSError):
        keep(cache, (target_folder / "partial_parse.msgpack").read_bytes(), most=5)
