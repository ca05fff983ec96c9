"""A study's folder, in which a fetch replaces only what an earlier fetch wrote."""

import hashlib
import json
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from tailhouse.errors import InputError
from tailhouse.settings.general import SETTINGS_FILE
from tailhouse.study.fetch.order import Order
from tailhouse.study.readers.files import input_name

RECORD = ".fetch.json"


class FetchedFolder:
    def __init__(self, path: Path) -> None:
        self._path, self.last_order = path, None
        self._hashes: dict[str, str] = {}
        if path.exists() and not path.is_dir():
            raise InputError(f"{path} is a file. Name a study's folder.")
        if (path / RECORD).exists():
            try:
                record = json.loads((path / RECORD).read_bytes())
                self.last_order, self._hashes = Order(**record["order"]), dict(record["files"])
            except (OSError, ValueError, LookupError, TypeError):
                raise InputError(f"{path / RECORD} cannot be read. Delete it.") from None

    def may_write(self, name: str) -> bool:
        return self._users_own(name) is None

    def stored(self, name: str) -> pd.DataFrame:
        """The series that the last fetch wrote, if any."""
        if not self._is_ours(f"{name}.csv"):
            return pd.DataFrame()
        file = self._path / f"{name}.csv"
        # Before pandas 3.1, its own parser can miss a number's last bit.
        return pd.read_csv(file, index_col=0, parse_dates=True, dtype=str).astype(float)

    def refuse_to_overwrite(self, inputs: list[str]) -> None:
        for name in inputs:
            if entry := self._users_own(name):
                raise InputError(
                    f"{entry} was not fetched, or has been edited since.\n"
                    "Move it out of the study, or fetch into another folder."
                )

    def write(self, files: dict[str, str], order: Order, transforms: dict[str, str]) -> list[str]:
        """Replace the last fetch's files. Return what is left for the user to do."""
        files, notes = dict(files), []
        if transforms:
            entries = "".join(f'  "{name}": {how}\n' for name, how in transforms.items())
            notes = self._settle(f"state_variables:\n{entries}", files)
        optional = ["market_caps.csv", "balance_sheets.csv"]
        dropped = [n for n in optional if n not in files and self._is_ours(n)]
        hashes = {name: _hash(text.encode()) for name, text in files.items()}
        files[RECORD] = json.dumps({"order": vars(order), "files": self._hashes | hashes}, indent=2)
        try:
            self._path.mkdir(parents=True, exist_ok=True)
            with TemporaryDirectory(prefix=".fetch-", dir=self._path) as drafts:
                for name, text in files.items():
                    Path(drafts, name).write_bytes(text.encode())
                for name in files:
                    Path(drafts, name).replace(self._path / name)
            for name in dropped:
                (self._path / name).unlink()
        except OSError as error:
            raise InputError(f"Cannot write in {self._path}: {error.strerror}.") from None
        return notes

    def _settle(self, setting: str, files: dict[str, str]) -> list[str]:
        """Put the setting in study.yml, unless the user has chosen anything there."""
        entry, lines = self._entry(SETTINGS_FILE), []
        if entry:
            lines = entry.read_bytes().decode(errors="replace").splitlines()
        comments = [line for line in lines if line.lstrip()[:1] in ("", "#")]
        if entry is None or comments == lines or self._is_ours(entry.name):
            files[entry.name if entry else SETTINGS_FILE] = "\n".join([*comments, setting])
        elif not any(line.startswith("state_variables") for line in lines):
            return [f"To transform the state variables, add to {entry}:\n{setting}"]
        return []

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
