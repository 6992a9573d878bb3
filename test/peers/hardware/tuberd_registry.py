"""The objects that the real tuberd serves in the tests."""
import warnings

from tuber.server import TuberContainer


class Channel:
    def __init__(self, number):
        self.number = number

    def scaled(self, factor):
        return self.number * factor


class Supply:
    def volts(self):
        return 12


class Board:
    """A board for tests."""

    UNITS = {"HZ": "Hz"}

    def __init__(self):
        self.ch = TuberContainer([Channel(10), Channel(20)])
        self.rails = TuberContainer({"main": Channel(5)})
        self.supply = Supply()
        self.supply.__tuber_object__ = True

    def add(self, a, b=1):
        """Add two numbers."""
        return a + b

    def keywords(self, **given):
        return given

    def fail(self):
        raise ValueError("no")

    def warn(self):
        warnings.warn("hot")

    def awkward(self):
        return [float("nan"), b"ab"]

    def unencodable(self):
        return object()


registry = {"Dfmux": Board()}
