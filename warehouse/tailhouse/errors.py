"""The errors that Tailhouse raises. Each message is complete, and meant for the user."""


class TailhouseError(Exception):
    """The base of every error that Tailhouse raises on purpose."""


class InputError(TailhouseError):
    """A file, setting, query or argument is wrong. The command line exits with 2."""


class BuildError(TailhouseError):
    """A model or a data test failed. The command line exits with 1."""


class FetchError(TailhouseError):
    """A service did not send what was asked of it. The command line exits with 1."""
