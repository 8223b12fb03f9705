"""The error for an action that the field does not allow."""


class Refused(Exception):
    """The field does not allow an action, and nothing has changed. The message says why."""
