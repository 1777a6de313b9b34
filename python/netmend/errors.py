"""Why a call failed. The messages are those of the program."""


class Error(Exception):
    """Any failure of netmend."""


class InputError(Error, ValueError):
    """The data, or a table beside them, cannot be read."""


class OptionError(Error, ValueError):
    """An option is unknown, or does not suit the others or the data."""


class SessionError(Error):
    """A session is damaged, of a newer format, in use, or has no results."""


class SamplingError(Error, RuntimeError):
    """A chain failed."""


class WriteError(Error, OSError):
    """A file cannot be written."""
