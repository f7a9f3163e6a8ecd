"""Read a double as the special value that it is the rounding of.

A reader who types `1j * pi / 3`, or `u = -2 * lam`, means that value and not the double next to
it. The difference decides whether a weight is 0/0, a pole, or merely large. Reading moves a number
by a few units in its last place at most, so a wrong guess does no harm.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import pi
from typing import NamedTuple

import numpy as np

#: The relative error that a few operations in double precision leave.
ROUNDING = 2.0**-50
_QUARTERS = np.array(sorted(range(-8, 9), key=abs))
_HALVES = np.array(sorted(range(-24, 25), key=abs))


class Exact(NamedTuple):
    """The real number `plain` + π · `turns`."""

    plain: Fraction
    turns: Fraction = Fraction(0)

    def __float__(self) -> float:
        return float(self.plain) + pi * float(self.turns)


@lru_cache(maxsize=4096)
def intended(values: tuple[float, ...]) -> tuple[Exact, ...]:
    """Each value as a short decimal, a fraction of π or a simple sum of earlier ones, if it is."""
    if not values:
        return ()
    earlier, x = intended(values[:-1]), values[-1]
    guesses = _guesses(x, [value for value in earlier if any(value)]) if 0 < abs(x) < 1e4 else ()
    return *earlier, next(iter(guesses), Exact(Fraction(x)))


def _guesses(x: float, earlier: Sequence[Exact]) -> Iterator[Exact]:
    """The special values that round to x, simplest first."""

    def fits(error: np.ndarray | float, terms: np.ndarray | float) -> np.ndarray:
        return abs(error) <= ROUNDING * np.minimum(abs(x) + terms, 2**14 * abs(x))

    turns = Fraction(x / pi).limit_denominator(360)
    if fits(x - pi * turns, 0):
        yield Exact(Fraction(0), turns)
    rest = x - _QUARTERS * pi / 4
    millionths = np.rint(rest * 10**6)
    for i in np.flatnonzero(fits(rest - millionths / 10**6, abs(_QUARTERS) * pi / 4)):
        yield Exact(Fraction(int(millionths[i]), 10**6), Fraction(int(_QUARTERS[i]), 4))
    if not earlier:
        return
    first = earlier[0]  # x = a · first + b · other + c · π/4
    others = [(0, first), *((b, value) for b in (1, -1, 2, -2) for value in earlier[1:])]
    parts, multiples = np.array([[b * float(y)] for b, y in others]), _HALVES * float(first) / 2
    rest = x - parts - multiples
    quarters = np.rint(rest / (pi / 4))
    fitting = fits(rest - quarters * pi / 4, abs(parts) + abs(multiples) + abs(rest))
    for i, j in np.argwhere(fitting):
        a, (b, other), c = Fraction(int(_HALVES[j]), 2), others[i], Fraction(int(quarters[i, j]), 4)
        yield Exact(a * first.plain + b * other.plain, a * first.turns + b * other.turns + c)
