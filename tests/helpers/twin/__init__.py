"""The documented mathematics in pandas and SciPy: plain, slow, and sharing no product code."""

from helpers.twin import backtests, regressions, tails
from helpers.twin.market import Market, carried_onto, weighted_mean

__all__ = ["Market", "backtests", "carried_onto", "regressions", "tails", "weighted_mean"]
