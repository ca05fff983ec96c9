"""Find the labels of a page that are cut, overlap, or show a code in place of words."""

import re

from tailhouse.registry import INDICES, METHODS, NETWORKS, SCORES

# Each label's box is shrunk to its letters, and turned with it. Two convex shapes are apart if the
# normal of one of their sides separates them.
_FAULTS = """() => {
    const faults = [];
    const corners = (text) => {
        const b = text.getBBox(), m = text.getScreenCTM();
        const inset = 0.2 * parseFloat(getComputedStyle(text).fontSize);
        const [l, r, t, u] = [b.x + 0.5, b.x + b.width - 0.5, b.y + inset, b.y + b.height - inset];
        return [[l, t], [r, t], [r, u], [l, u]]
            .map(([x, y]) => new DOMPoint(x, y).matrixTransform(m));
    };
    const separates = (a, b) => [0, 1].some((i) => {
        const along = (p) => p.x * (a[i + 1].x - a[i].x) + p.y * (a[i + 1].y - a[i].y);
        const [own, other] = [a.map(along), b.map(along)];
        return Math.max(...own) <= Math.min(...other) || Math.max(...other) <= Math.min(...own);
    });
    const page = document.documentElement.clientWidth;
    for (const chart of document.querySelectorAll('svg.marks')) {
        const frame = chart.getBoundingClientRect(), scrolls = frame.width > page;
        const labels = [...chart.querySelectorAll('text')]
            .filter((t) => t.getAttribute('opacity') != '0' && t.getBBox().width > 0)
            .map((t) => ({words: t.textContent, box: corners(t)}));
        if (scrolls && !chart.closest('figure')) faults.push('a chart is wider than the page');
        labels.forEach((one, n) => {
            const isOut = (p) => p.x < 0 || (p.x > page && !scrolls) || p.y > frame.bottom + 8;
            if (one.words.endsWith('…') || one.box.some(isOut)) faults.push(`cut: ${one.words}`);
            for (const other of labels.slice(0, n))
                if (!separates(one.box, other.box) && !separates(other.box, one.box))
                    faults.push(`overlap: ${one.words} / ${other.words}`);
        });
    }
    for (const value of document.querySelectorAll('[data-testid=stSliderThumbValue]')) {
        const room = value.closest('[data-testid=stElementContainer]').getBoundingClientRect();
        if (value.getBoundingClientRect().right > room.right + 8)
            faults.push(`cut: ${value.textContent}`);
    }
    for (const table of document.querySelectorAll('.th-table')) {
        const saysSo = getComputedStyle(table, '::before').content != 'none';
        if (table.scrollWidth > table.clientWidth + 1 && !saysSo)
            faults.push(`a table is cut: ${table.querySelector('th').textContent}`);
    }
    if (document.documentElement.scrollWidth > page) faults.push('the page scrolls sideways');
    return faults;
}"""
_CODES = {*(method.method for method in METHODS), *SCORES, *INDICES, *NETWORKS}
_CODES = {code for code in _CODES if "_" in code} | {"qr", "qrf", "fhs", "dcc", "nnqr", "cocaviar"}
_LABELS = "svg.marks text, .th-title, .th-tiles, .th-table th, [data-testid=stSelectbox]"


def layout_faults(page):
    words = set(re.findall(r"\w+", " ".join(page.locator(_LABELS).all_text_contents())))
    return page.evaluate(_FAULTS) + [f"a code: {code}" for code in sorted(words & _CODES)]
