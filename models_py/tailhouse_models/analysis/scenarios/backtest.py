"""Give a scenario each large fall that did happen, and see how far the firms were from it."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.analysis.scenarios.conditioning import Expectation, Market, Shock
from tailhouse_models.core.arrays import Flags, Floats, Rows
from tailhouse_models.core.lasting import PERIODS_A_MONTH
from tailhouse_models.core.panel import Panel

SYSTEM = "system"
LEAST_FALL = 0.1  # over a quarter
NORMAL_BAND = 1.645
# Until there are far more than so many months of errors, a band leans on a wide normal one.
FEW_MONTHS, WIDENING = 3, 1.5

Days = NDArray[np.datetime64]


def band(expectation: Expectation, errors: Floats, dates: Days) -> tuple[Floats, Floats]:
    """The ends of each 90% band, as simple returns, from standardised errors and their dates."""
    ends = WIDENING * NORMAL_BAND * np.array([-1, 1])
    if months := len(np.unique(dates)):
        seen = np.quantile(errors, [0.05, 0.95])
        ends = (months * seen + FEW_MONTHS * ends) / (months + FEW_MONTHS)
    lower, upper = np.expm1(expectation.returns + ends[:, None] * expectation.scales)
    return lower, upper


def past_errors(
    panel: Panel, groups: Mapping[str, Flags], frequency: str, is_log: bool
) -> Iterator[Rows]:
    """For each month's end after which the system or a group fell far. `figures` has each `beta`.

    A firm that leaves the market stays in, on the dates that it has.
    """
    if panel.system is None or "beta" not in panel.figures:
        return
    quarter, ids = round(3 * PERIODS_A_MONTH[frequency]), np.array(panel.ids, object)
    logs = panel.returns if is_log else np.log(np.maximum(1 + panel.returns, 1e-9))
    errors, dates, known_from = np.empty(0), panel.dates[:0], panel.dates[:0]
    for end in panel.month_ends()[panel.month_ends() + quarter < len(panel.dates) - 1]:
        later, betas = logs[:, end + 1 : end + 1 + quarter], panel.figures["beta"][:, end]
        firms = np.isfinite(betas) & np.isfinite(later).any(axis=1)
        actual = np.nansum(later, axis=1)
        shocks = [Shock(SYSTEM, np.expm1(actual[panel.system]), None)]
        for name, members in groups.items():
            if (members & firms).any():
                assert panel.market_caps is not None
                weights = weights_of(members[firms], panel.market_caps[firms, end])
                shocks.append(Shock(name, weights @ np.expm1(actual[firms]), weights))
        falls = [shock for shock in shocks if -1 < shock.simple_return <= -LEAST_FALL]
        if not falls or not firms.any():
            continue
        past = panel.returns[:, : end + 1]
        market = Market.of(past[firms], past[panel.system], betas[firms], frequency)
        is_seen = known_from <= panel.dates[end]
        seen = errors[is_seen], dates[is_seen]
        for shock in falls:
            expected = market.expect([shock])
            lower, upper = band(expected, *seen)
            is_open = expected.scales > 1e-6  # A firm that was itself shocked is no test.
            own = (actual[firms] - expected.returns)[is_open] / expected.scales[is_open]
            figures = {"entity_id": ids[firms], "lower": lower, "upper": upper}
            figures |= {"expected_return": np.expm1(expected.returns)}
            figures |= {"actual_return": np.expm1(actual[firms])}
            days = {"date": panel.dates[end], "known_from": panel.dates[end + quarter]}
            yield {
                **{name: day.item() for name, day in days.items()},
                **{name: values[is_open] for name, values in figures.items()},
                **{"shock": shock.name, "fall": shock.simple_return, "standardised_error": own},
            }
            errors = np.append(errors, own)
            dates = np.append(dates, np.full(len(own), days["date"]))
            known_from = np.append(known_from, np.full(len(own), days["known_from"]))


def weights_of(members: Flags, caps: Floats) -> Floats:
    """By cap, or equally if no member has one."""
    sizes = np.where(members, np.nan_to_num(caps), 0)
    sizes = sizes if sizes.any() else members.astype(float)
    return np.asarray(sizes / sizes.sum())
