"""Why a model has no parameters."""


class FitError(Exception):
    """Its message is a `status` or `dcc_status` of `garch_fits`."""
