"""A study's folder, in which a fetch rewrites only what an earlier fetch wrote."""

import hashlib
import json
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from tailhouse.errors import InputError
from tailhouse.settings.general import SETTINGS_FILE
from tailhouse.study.fetch.order import Order
from tailhouse.study.readers.files import input_name

RECORD, REPLACED = ".fetch.json", ".fetch-replaced.csv"


class FetchedFolder:
    def __init__(self, path: Path) -> None:
        self._path, self.last_order = path, None
        self._hashes: dict[str, str] = {}
        self.currencies: dict[str, str] = {}  # by ticker, as Yahoo first gave them
        if path.exists() and not path.is_dir():
            raise InputError(f"{path} is a file. Name a study's folder.")
        if (path / RECORD).exists():
            try:
                record = json.loads((path / RECORD).read_bytes())
                self.last_order, self._hashes = Order(**record["order"]), dict(record["files"])
                self.currencies = dict(record.get("currencies", {}))
            except (OSError, ValueError, LookupError, TypeError):
                raise InputError(f"{path / RECORD} cannot be read. Delete it.") from None

    def may_write(self, name: str) -> bool:
        return self._users_own(name) is None

    def stored(self, name: str) -> pd.DataFrame:
        """What earlier fetches wrote, if anything, as text."""
        if not self._is_ours(f"{name}.csv"):
            return pd.DataFrame()
        return pd.read_csv(self._path / f"{name}.csv", dtype=str, keep_default_na=False)

    def stored_series(self, name: str) -> dict[str, pd.Series]:
        if (rows := self.stored(name)).empty:
            return {}
        rows = rows.set_index(pd.DatetimeIndex(rows.pop("date")))
        # Before pandas 3.1, its own parser can miss a number's last bit.
        return {column: cells[cells != ""].astype(float) for column, cells in rows.items()}

    def refuse_to_overwrite(self, inputs: list[str]) -> None:
        for name in inputs:
            if entry := self._users_own(name):
                raise InputError(
                    f"{entry} was not fetched, or has been edited since.\n"
                    "Move it out of the study, or fetch into another folder."
                )

    def write(
        self, files: dict[str, str], order: Order, settings: dict[str, str], replaced: list[str]
    ) -> list[str]:
        """Write the files and the lines of replaced values. Return what is left for the user."""
        files = dict(files)
        notes = self._settle(settings, files) if settings else []
        hashes = self._hashes | {name: _hash(text.encode()) for name, text in files.items()}
        if replaced:
            log = self._path / REPLACED
            earlier = log.read_text("utf-8") if log.exists() else "input,id,date,value\n"
            files = {REPLACED: earlier + "".join(replaced)} | files
        record = {"order": vars(order), "files": hashes, "currencies": self.currencies}
        files[RECORD] = json.dumps(record, indent=2)
        try:
            self._path.mkdir(parents=True, exist_ok=True)
            with TemporaryDirectory(prefix=".fetch-", dir=self._path) as drafts:
                for name, text in files.items():
                    Path(drafts, name).write_bytes(text.encode())
                for name in files:
                    Path(drafts, name).replace(self._path / name)
        except OSError as error:
            raise InputError(f"Cannot write in {self._path}: {error.strerror}.") from None
        return notes

    def _settle(self, settings: dict[str, str], files: dict[str, str]) -> list[str]:
        """Put the settings in study.yml, unless the user has chosen anything there."""
        entry, lines = self._entry(SETTINGS_FILE), []
        if entry:
            lines = entry.read_bytes().decode(errors="replace").splitlines()
        comments = [line for line in lines if line.lstrip()[:1] in ("", "#")]
        written = {name: f"{name}:{value}\n" for name, value in settings.items()}
        if entry is None or comments == lines or self._is_ours(entry.name):
            text = "\n".join([*comments, "".join(written.values())])
            files[entry.name if entry else SETTINGS_FILE] = text
            return []
        return [
            f"Add to {entry}:\n{setting}"
            for name, setting in written.items()
            if not any(line.startswith(f"{name}:") for line in lines)
        ]

    def _users_own(self, name: str) -> Path | None:
        entry = self._entry(name)
        return None if entry is None or self._is_ours(entry.name) else entry

    def _entry(self, name: str) -> Path | None:
        return next((e for e in sorted(self._path.glob("[!.]*")) if input_name(e) == name), None)

    def _is_ours(self, file: str) -> bool:
        path = self._path / file
        return path.is_file() and self._hashes.get(file) == _hash(path.read_bytes())


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
