"""On a phone in the dark, no label is cut or overlaps, and text stands out from the page."""

import re

import pytest

from helpers.browser import SECTIONS, Visitor, serving
from helpers.layout import layout_faults


@pytest.fixture(scope="module")
def phone(browser, demo):
    with serving(demo.path) as origin:
        visitor = Visitor(browser, origin)
        visitor.page.set_viewport_size({"width": 390, "height": 2400})
        visitor.page.emulate_media(color_scheme="dark")
        yield visitor


@pytest.mark.parametrize(("name", "view"), SECTIONS)
def test_a_view_fits_a_phone(phone, name, view):
    phone.turn_to(name, view)
    assert layout_faults(phone.page) == []


@pytest.mark.parametrize(
    ("selector", "style", "is_light"),
    [
        ("[data-testid=stApp]", "backgroundColor", False),
        (".th-tiles div", "backgroundColor", False),
        (".th-title", "color", True),
        ("svg.marks .role-axis-label text", "fill", True),
    ],
)
def test_the_dark_scheme_reaches_tiles_and_charts(phone, selector, style, is_light):
    phone.turn_to(*SECTIONS[0])
    colour = phone.page.locator(selector).first.evaluate(f"own => getComputedStyle(own).{style}")
    assert {int(part) > 128 for part in re.findall(r"\d+", colour)[:3]} == {is_light}


def test_faults_of_layout_are_found(browser):
    page = browser.new_page()
    labels = ["one", "two", "qr_filtered", "a long na…"]
    texts = (
        f'<text x="20" y="{y}">{own}</text>'
        for y, own in zip([20, 24, 60, 90], labels, strict=True)
    )
    page.set_content(f'<svg class="marks">{"".join(texts)}</svg>')
    assert layout_faults(page) == ["overlap: two / one", "cut: a long na…", "a code: qr_filtered"]
