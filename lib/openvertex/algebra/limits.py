"""The value of a formula at a special point: its limit there, with every digit sure.

The parameters are read as the values that they stand for, and moved off them by far less than a
double can show. The formula then runs in ball arithmetic, whose precision rises until no digit is
in doubt. A limit exists if a second, much closer approach from another side gives the same result.

FLINT is imported on first use, which keeps `import openvertex` quick.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import e, log2, pi

import numpy as np

from openvertex.algebra.functions import Scalar
from openvertex.algebra.round_numbers import Exact, intended
from openvertex.algebra.tensors import real_if_real

_MOST_BITS = 2**17


@dataclass(frozen=True)
class Approach:
    """One way of coming close to a point.

    Attributes:
        depth: The last number to be moved is moved by 2^−depth, relative to the smallest of them.
            With None nothing is moved.
        side: Which of two unrelated directions the moves take.
        literal: Whether doubles are taken as they stand and u is left alone, as in old pickles.
    """

    depth: int | None
    side: int = 0
    literal: bool = False

    def read(self, parameters: Sequence[complex], u: complex | None = None) -> list[Scalar]:
        """The parameters, and then u if it is given, as FLINT numbers at the current precision.

        The parameters move far less than u does. So where a weight is 0/0, its value is the limit
        in u for the given model and walls. Call this inside a `precision` block: if a number is so
        tiny that its square would be lost beside 1, the rest of that block gets more bits.
        """
        from flint import acb, ctx

        values = [*parameters] if u is None else [*parameters, u]
        sides = (1, 1 / pi, 1 / e, 1 + 1j) if self.side == 0 else (0.7, -pi / 2, e, 0.3 - 1j)
        if self.literal:
            steps = [side * 2.0 ** -(self.depth or 0) for side in sides[: len(parameters)]]
            return [acb(x) + step for x, step in zip(values, [*steps, 0], strict=False)]
        scale = min([1, *(abs(part) for x in values for part in (x.real, x.imag) if part)])
        ctx.prec = max(ctx.prec, 160 - 2 * round(log2(scale)))
        real, imag = (intended(tuple(part(values).tolist())) for part in (np.real, np.imag))
        point = [acb(_ball(x), _ball(y)) for x, y in zip(real, imag, strict=True)]
        if self.depth is None:
            return point
        step = acb(2) ** -self.depth * scale
        moves = [step * side for side in sides[: len(parameters)]]
        if u is not None:
            moves = [*(move * 2.0**-64 for move in moves), step * sides[-1]]
        return [x + move for x, move in zip(point, moves, strict=True)]


#: The point itself, for a formula that is regular there.
AT = Approach(None)
#: So near that a point one rounding error away from a pole still has all the digits of a double.
NEAR = Approach(104)
NEARER = Approach(208, side=1)


def _ball(x: Exact) -> Scalar:
    from flint import arb, fmpq

    def rational(q: Fraction) -> Scalar:
        return arb(fmpq(q.numerator, q.denominator))

    return rational(x.plain) + arb.pi() * rational(x.turns)


def sure(formula: Callable[[], Scalar], bits: int = 192) -> np.ndarray:
    """The FLINT numbers that the formula gives, at the first precision that fixes their digits."""
    while bits <= _MOST_BITS:
        if (found := _if_sure(formula, bits)) is not None:
            return found
        bits *= 2
    raise ArithmeticError(f"the formula is singular here, even with {_MOST_BITS} bits")


def _if_sure(formula: Callable[[], Scalar], bits: int) -> np.ndarray | None:
    """Digits count from the largest entry. A part that cannot be told from zero is zero."""
    from flint import acb, arb

    from openvertex.algebra.precise import precision

    with precision(bits):
        array = _attempt(formula)
        balls = [acb(x) for x in array.flat]
        if not all(x.is_finite() for x in balls):
            return None
        size = max((x.abs_lower() for x in balls), default=arb(0))
        allowed = size * 2.0**-100 if size > 0 else arb(2) ** -1100
        if not all(x.rad() <= allowed for x in balls):
            return None
        parts = ([0 if 0 in p else p.mid() for p in (x.real, x.imag)] for x in balls)
        return np.fromiter((acb(*part) for part in parts), dtype=object).reshape(array.shape)


def _attempt(formula: Callable[[], Scalar]) -> np.ndarray:
    """The formula's value, or NaN if it divides by a ball or a series that may be zero."""
    try:
        return np.array(formula(), dtype=object)
    except ZeroDivisionError:
        return np.array(np.nan, dtype=object)
    except ValueError as error:
        if "leading term in denominator" not in str(error):
            raise
        return np.array(np.nan, dtype=object)


def rounded(formula: Callable[[], Scalar], bits: int = 192) -> np.ndarray:
    """As `sure`, in double precision: a real array if every entry is real."""
    return real_if_real(sure(formula, bits).astype(complex))


def limit(formula: Callable[[Approach], Scalar]) -> np.ndarray | None:
    """The limit of formula(approach), or None at a pole or where it depends on the direction."""
    if (regular := _if_sure(lambda: formula(AT), 512)) is not None:
        return real_if_real(regular.astype(complex))
    near = sure(lambda: formula(NEAR), 512).astype(complex)
    nearer = sure(lambda: formula(NEARER), 768).astype(complex)
    if not np.isfinite(near).all():
        return near  # beyond double precision, which the caller reports
    parts, before = (x.reshape(-1).view(float) for x in (nearer, near))
    fading = abs(parts) < 2.0**-40 * abs(before)  # these tend to zero
    with np.errstate(all="ignore"):
        settled = abs(parts - before) <= 1e-14 * abs(before).max()
    parts[fading] = 0
    return real_if_real(nearer) if (settled | fading).all() else None
