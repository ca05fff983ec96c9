"""The manual's site, for Sphinx. Formulas become MathML, which browsers typeset with no script."""

import re
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx

project = "Tailhouse"
extensions = ["myst_parser"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nitpicky = True
html_theme = "furo"
html_title = "Tailhouse"
html_show_copyright = html_copy_source = False
html_math_renderer = "mathml"
html_static_path = ["tools/site.css"]
html_css_files = ["site.css"]


def add_menu(app: Sphinx, page: str, source: list[str]) -> None:
    """From the index's own lists, so that the page reads as plain Markdown too."""
    if page == "index":
        for part, text in re.findall(r"^## (\w+)\n(.*?)(?=^## |\Z)", source[0], re.M | re.S):
            pages = "\n".join(re.findall(r"\]\((.*?)\.md\)", text))
            source.append(f"```{{toctree}}\n:hidden:\n:caption: {part}\n{pages}\n```\n")
        title, _, rest = source[0].partition("\n")
        source[:] = ["\n".join([title, *source[1:], rest])]


def inline_formula(writer: Any, node: nodes.math) -> None:
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def block_formula(writer: Any, node: nodes.math_block) -> None:
    """Formulas that stand side by side may wrap."""
    parts = (convert(part, display="block") for part in node.astext().split(r"\qquad"))
    writer.body.append(f'<div class="formulas">{"".join(parts)}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_menu)
    app.add_html_math_renderer("mathml", (inline_formula, None), (block_formula, None))
