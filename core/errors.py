"""The errors that Wakewise shows to people."""


class WakewiseError(Exception):
    """The base of Wakewise's errors. Its text is a sentence with the cause and the remedy."""


class InputError(WakewiseError, ValueError):
    """A scenario, file or option that cannot be used as it stands."""


class ServiceError(WakewiseError):
    """A public service gave no whole answer, or may not be asked."""


class BusyError(WakewiseError):
    """The server has no room for another solve just now."""
