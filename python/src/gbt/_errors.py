"""What a session raises, and warns with."""


class GbtError(Exception):
    """Anything that goes wrong in gbt."""

    __module__ = "gbt"


class UserError(GbtError):
    """A mistake that you can mend. The command that failed has changed nothing."""

    __module__ = "gbt"

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem, remedy)
        self.problem = problem
        """What went wrong."""
        self.remedy = remedy
        """What you can do about it."""

    def __str__(self) -> str:
        return f"{self.problem} {self.remedy}".strip()

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a trace through the package."""
        return [f"UserError: {self}"]


class SessionEnded(GbtError):
    """The session was closed, or its gbt process has died."""

    __module__ = "gbt"


class GbtWarning(UserWarning):
    """Something that gbt guessed, left out or doubts."""

    __module__ = "gbt"
