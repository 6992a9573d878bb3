"""The objects that the real tuberd serves in the tests."""
import warnings

import numpy as np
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


class Sampler:
    """A board with values that JSON cannot hold."""

    UNITS = {"HZ": "Hz"}
    WINDOW = np.array([0.5, 1.0])
    TICKS = 2**63 + 1

    def arrays(self):
        grid = np.arange(6, dtype="i4").reshape(2, 3)
        kinds = [">f8", "<f4", "f2", ">i2", "i1", "i8"]
        return [grid, np.asfortranarray(grid), np.array(2.5), *[np.array([3, -2], dtype=kind) for kind in kinds]]

    def numbers(self):
        return [2**64 - 1, 2**70, -(2**70), {1: "one"}, {"bytes": [1000, 70000]}]

    def fail_at_length(self):
        try:
            {}["pll"]
        except KeyError as cause:
            raise RuntimeError("PLL unlocked\n  on module 2\nReset the clock.") from cause


registry = {"Dfmux": Board(), "Sampler": Sampler()}
