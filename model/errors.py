"""The exception for bad input, which is the only one that users are meant to see."""


class InputError(Exception):
    """Input that cannot be used.

    Each problem names the file, the row or object, the cause and the remedy. The command line
    prints them and exits with status 2; the editor shows them in a dialog.
    """

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems
