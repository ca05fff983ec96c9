"""The sentence that a build prints gives the figures behind its verdict."""

import pytest

from tailhouse.store.trust import Evidence

SURE, WIDE, NONE = (0.051, 0.04, 0.06), (0.07, 0.03, 0.14), (None, None, None)
NEEDED = ", against 5%, and a pass needs an interval within 2.5% to 10%"


@pytest.mark.parametrize(
    ("verdict", "quantile", "figure", "expected"),
    [
        ("passes", SURE, SURE, "CoVaR was breached 5.1% of the time (90% interval 4.0% to 6.0%)"),
        ("too_early", SURE, WIDE, f"7.0% of the time (90% interval 3.0% to 14.0%){NEEDED}"),
        ("too_early", WIDE, SURE, "verdict: its quantile was breached 7.0%"),
        ("fails", SURE, NONE, "30% of its series fail on the number or timing"),
        ("passes", (0.05, None, None), NONE, "breached 5.0% of the time, against 5%"),
    ],
)
def test_the_words_give_the_cause_of_the_verdict(verdict, quantile, figure, expected):
    evidence = Evidence("fhs", 0.05, verdict, quantile, figure, 0.3)
    assert expected in evidence.in_words
