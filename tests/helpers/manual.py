"""The manual's pages, and the blocks of code in them."""

import re

from helpers.warehouses import CHECKOUT

DOCS = CHECKOUT / "docs"
PAGES = {
    page: page.read_text("utf-8") for page in [CHECKOUT / "README.md", *sorted(DOCS.rglob("*.md"))]
}


def blocks(language):
    """Each by its page's name and its number there."""
    return {
        f"{page.name}-{number}": block
        for page, text in PAGES.items()
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.S))
    }
