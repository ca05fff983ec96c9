import re

import pytest

from tailhouse.cli.commands import init
from tailhouse.errors import InputError
from tailhouse.settings.general import Settings
from tailhouse.study.readers.schemas import INPUT_SCHEMAS
from tailhouse.study.scaffold import init_study
from tailhouse.study.settings_file import load_settings


def test_the_new_file_sets_nothing_and_lists_every_input(tmp_path):
    file = init_study(tmp_path / "new" / "study")
    assert load_settings(file.read_bytes()) == Settings()
    assert all(name in file.read_text() for name in INPUT_SCHEMAS)


def test_every_setting_is_valid_once_uncommented(tmp_path):
    file = init_study(tmp_path)
    file.write_text(re.sub(r"(?m)^# ", "", file.read_text()))
    assert load_settings(file.read_bytes()).model_fields_set == set(Settings.model_fields)


def test_it_never_overwrites(tmp_path):
    (tmp_path / "study.yml").write_text("seed: 1")
    with pytest.raises(InputError, match="exists already"):
        init_study(tmp_path)
    assert (tmp_path / "study.yml").read_text() == "seed: 1"


def test_a_study_that_exists_gains_the_example_model_and_loses_nothing(tmp_path):
    (tmp_path / "study.yml").write_text("seed: 1")
    init(tmp_path)
    (model := tmp_path / "models" / "worst_periods.sql").write_text("select 1")
    init(tmp_path)
    assert ((tmp_path / "study.yml").read_text(), model.read_text()) == ("seed: 1", "select 1")
