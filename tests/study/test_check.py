from rich.console import Console

from tailhouse.cli.check import print_check


def report(study):
    console = Console(width=200)
    with console.capture() as capture:
        print_check(study, console)
    return capture.get()


def test_it_says_what_was_found_and_what_was_guessed(load):
    text = report(load(overrides={"window": 30}))
    assert "wide, comma-separated, utf-8, 3 rows, 2020-01-02 to 2020-01-06" in text
    assert "2 series: A, B" in text
    assert "daily (guessed from the dates)" in text
    assert "30 periods (as set)" in text
    assert "No findings." in text


def test_a_users_text_is_not_markup(load):
    files = {"prices.csv": "date,[/bold],[red]x\n2020-01-02,1,"}
    text = report(load(files, {"name": "[/x] :bank:"}))
    assert "[/x] :bank:" in text
    assert "1 series: [/bold]" in text
    assert "prices.csv, [red]x: The series has no value." in text


def test_it_warns_of_a_window_that_the_dates_cannot_fill(load):
    warning = "left out: window is 30 periods, and the study has about 3."
    assert warning in report(load(overrides={"window": 30}))
    assert "left out" not in report(load(overrides={"window": 2}))
