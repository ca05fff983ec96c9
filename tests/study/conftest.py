import pytest

from tailhouse.errors import InputError
from tailhouse.study.loading import load_study

PRICES = "date,A,B\n2020-01-02,10,20\n2020-01-03,11,21\n2020-01-06,12,22\n"


@pytest.fixture
def load(tmp_path):
    """Write files (name -> text or bytes) as a study, and load it. Prices come free."""

    def load(files=None, overrides=None, *, with_prices=True):
        files = dict(files or {})
        if with_prices and not any(
            name.lower().startswith(("prices", "returns")) for name in files
        ):
            files["prices.csv"] = PRICES
        folder = tmp_path / "my study"
        folder.mkdir(exist_ok=True)
        for name, content in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_study(folder, overrides)

    return load


@pytest.fixture
def refusal(load):
    """The message with which a study is refused."""

    def refusal(*args, **kwargs):
        with pytest.raises(InputError) as error:
            load(*args, **kwargs)
        return str(error.value)

    return refusal
