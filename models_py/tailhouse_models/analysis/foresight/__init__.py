"""Backtests of rankings: does a ranking foretell who then does worst?"""
