"""Roots that are real, but perhaps for the last.

The unknowns are s = sinh² x / g. They are real also for a root on the imaginary axis or on the
line Im x = π/2. With the unit g = (1 − Δ)/2 they stay finite at Δ = 1 and real beyond it, so one
set of equations serves critical, isotropic and gapped chains. A pair of phases is one angle,

    θₐ(x − y) + θₐ(x + y) = 2 arg(B + iA),  A = ½ sinh 2x sin 2a,  B = s_y − s_x + cosh 2x sin² a,

which keeps its relative accuracy when x is tiny, as many roots are in a fully packed limit.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from openvertex.bethe.wide.newton import Last, Pattern, in_order, not_converged, row_blocks
from openvertex.bethe.wide.solution import EDGE, Integers

#: A root stays this far below a pole of its equation, relatively, however tightly it is bound.
CLOSEST = 2e-15


class Angle(NamedTuple):
    """A real or imaginary angle a, as a multiple of (sin a/√g, cos a); norm = cos² + g sin²."""

    sin: float
    cos: float
    norm: float = 1.0


@dataclass(frozen=True)
class RealRoots(Pattern):
    """The logarithmic Bethe equations, with given integers.

    Attributes:
        width: The number N of sites.
        sites: The angles p ≤ q.
        walls: The angle of each boundary that has a Bethe factor.
        kernel: The pairs (±1, a) by which two roots of one level scatter.
        integers: The quantum numbers of each level, in rising order.
        guess: A first guess of each s.
        last: Where the last root lies.
        unit: The number g.
        between: The angle by which roots of different levels scatter, with the sign −1.
        margin: By how much the phase at x = ∞ exceeds that of a last root on the line.
    """

    width: float
    sites: tuple[Angle, Angle]
    walls: tuple[Angle, ...]
    kernel: tuple[tuple[int, Angle], ...]
    integers: Integers
    guess: np.ndarray
    last: Last = "real"
    unit: float = 1.0
    between: Angle = Angle(0, 1)
    margin: float = 0.0

    @property
    def _levels(self) -> list[slice]:
        return [slice(*ends) for ends in pairwise(np.cumsum([0, *map(len, self.integers)]))]

    @property
    def _pole(self) -> float:
        """The first pole of a wall's factor above the band of real roots."""
        return min(-(a.sin**2) / a.norm for a in self.walls if a.norm < 0)

    def with_last_on_line(self, margin: float) -> "RealRoots":
        """The same equations for a last root that has passed through infinity."""
        guess = np.append(self.guess[:-1], -10 * (1 / self.unit + self.guess[-1]))
        return replace(self, guess=guess, last="line", margin=margin)

    def with_integers(self, integers: Integers) -> "RealRoots":
        """The same equations for some of the integers 1, 2, 3, … that these have."""
        chosen = [self.guess[span][k - 1] for span, k in zip(self._levels, integers, strict=True)]
        return replace(self, integers=integers, guess=np.concatenate(chosen))

    def _turns(self, a: Angle) -> float:
        """θₐ/2π at the top of the band."""
        scale = np.sqrt(max(self.unit, 0))
        return np.arctan2(a.cos * np.sign(a.sin or 1), scale * abs(a.sin)) / np.pi

    def reach(self, leaving: np.ndarray) -> np.ndarray:
        """The left sides of (9.b), summed and over 2π, of roots that go to the top together.

        Row i of `leaving` says how many leave level i. Their mutual θ(x − y) cancel in the sum.
        """
        same = sum(sign * self._turns(a) for sign, a in self.kernel)
        source = self.width * sum(map(self._turns, self.sites)) + sum(map(self._turns, self.walls))
        total = source * leaving[0]
        for k, integers in zip(leaving, self.integers, strict=True):
            other_level = 2 * (len(self.guess) - len(integers)) - (leaving.sum(axis=0) - k)
            total += k * (
                other_level * self._turns(self.between) - (2 * len(integers) - k - 1) * same
            )
        return total

    def within_reach(self) -> "RealRoots":
        """These equations, if the integers leave every root finite."""
        tops = [np.cumsum([0, *integers[::-1]]) for integers in self.integers]
        leaving = np.indices([len(top) for top in tops]).reshape(len(tops), -1)[:, 1:]
        asked = np.sum([top[k] for top, k in zip(tops, leaving, strict=True)], axis=0)
        reach = self.reach(leaving)
        if np.any(beyond := asked > reach - EDGE):
            j = beyond.argmax()
            count = leaving[:, j].sum()
            which = "integer" if count == 1 else f"{count} integers, added up,"
            raise ValueError(
                f"the largest {which} must be below {reach[j]:.6g}, where the real roots of (9.b) "
                f"end; got {asked[j]}"
            )
        return self

    def start(self) -> np.ndarray:
        return self.guess

    def pairs(
        self, s: np.ndarray, others: np.ndarray, a: Angle, from_top: bool = False
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """θₐ(x − y) + θₐ(x + y) for each x and y, with its slopes in log |s_x| and log |s_y|.

        The phase is counted from x = 0, or from the top of the band. For an x that is not real it
        is i times a real number, which is returned.
        """
        s, g = s[:, None], self.unit
        A = 2 * a.sin * a.cos * np.emath.sqrt(s * (1 + g * s))
        B = a.norm * (others - s) + (1 + 2 * g * s) * a.sin**2
        if np.iscomplexobj(A):
            A = A.imag
            size = (a.sin**2 + a.norm * (s + others)) ** 2 - 4 * a.norm * a.cos**2 * s * others
            angle = np.sign(A * B) * np.log1p(2 * abs(A) * (abs(A) + abs(B)) / size) / 2
        else:
            side = -1 if from_top else np.where(others.real + a.sin**2 < 0, -1.0, 1.0)
            angle, size = _argument(side * A, side * B), B * B + A * A
        own = (a.sin**2 + a.norm * s + a.norm * (1 + 2 * g * s) * others) / (2 + 2 * g * s)
        weight = 2 * A / size
        return 2 * angle, own * weight, -a.norm * others * weight

    def linearise(self, s: np.ndarray, jacobian: np.ndarray) -> np.ndarray:
        real = len(s) if self.last == "real" else len(s) - 1
        result = np.empty((2, len(s)))
        for level, span in enumerate(self._levels):
            for rows in row_blocks(span.start, min(span.stop, real), len(s)):
                source = self._source(s[rows], level, self.integers[level][rows - span.start])
                result[:, rows], jacobian[rows] = self._rows(s, rows, level, source)
        if real < len(s):
            last_row = self._gap_row if self.last == "gap" else self._last_row
            result[:, real:], jacobian[real:] = last_row(s)
        return result

    def _source(self, s: np.ndarray, level: int, integers: np.ndarray) -> np.ndarray:
        """The one-body phase less 2πI, the size of its terms, and its slope, for real roots."""
        if level:
            return np.array([-2 * np.pi * integers, 2 * np.pi * integers, 0 * s])
        p, tanh = self.sites[0], np.sqrt(s / (1 + self.unit * s))
        whole = np.pi * (self.width - 2 * integers)  # θ_p = π − rest, where the rest may be tiny
        rest = 2 * self.width * np.arctan2(p.sin, tanh * p.cos)
        slope = self.width * p.sin * p.cos * tanh / (s + p.sin**2)
        return np.array([whole - rest, abs(whole) + rest, slope]) + self._fixed(s, self.sites[1:])

    def _fixed(self, s: np.ndarray, sites: tuple[Angle, ...], from_top: bool = False) -> np.ndarray:
        """The same three rows for the walls and these sites; θₐ(x) is half a pair at y = 0."""
        total = np.zeros((3, len(s)))
        for weight, angles in (self.width, sites), (1, self.walls):
            for a in angles:
                phase, slope, _ = (part[:, 0] for part in self.pairs(s, np.zeros(1), a, from_top))
                total += weight / 2 * np.array([phase, abs(phase), slope])
        return total

    def _rows(
        self, s: np.ndarray, rows: np.ndarray, level: int, source: np.ndarray, top: bool = False
    ) -> tuple[np.ndarray, np.ndarray]:
        """Add the scattering of some roots of one level to their `source`."""
        error, size, slope = source
        block, here = np.zeros((len(rows), len(s))), np.arange(len(rows))
        for other, span in enumerate(self._levels):
            for sign, a in self.kernel if other == level else [(-1, self.between)]:
                phase, own, theirs = self.pairs(s[rows], s[span], a, top)
                if other == level:
                    phase[here, rows - span.start] = own[here, rows - span.start] = 0
                total = phase.sum(axis=1)
                error, size = error - sign * total, size + abs(total)
                slope = slope - sign * own.sum(axis=1)
                block[:, span] -= sign * theirs
        block[here, rows] = slope
        return np.array([error, size]), block

    def _last_row(self, s: np.ndarray, top: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """The equation of a last root that need not be real.

        On the line it is the real root that went through infinity, so its quantum number is the
        one that makes the error at infinity equal to the margin there.
        """
        source, row = self._fixed(s[-1:], self.sites, top), np.array([len(s) - 1])
        if self.last == "line":
            far = np.append(s[:-1], -1e60)
            limit = self._rows(far, row, 0, self._fixed(far[-1:], self.sites))[0]
            source[0] -= 2 * np.pi * np.round((limit[0] + self.margin) / (2 * np.pi))
        return self._rows(s, row, 0, source, top)

    def _gap_row(self, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The equation of a last root between the other roots and a wall's pole.

        The top of the band, where cosh x = 0, solves it but is no state, so it is divided by
        cosh x. It is nearly linear in the logarithm of the distance from the pole, and the error
        is given as the relative change of s that a Newton step in that variable makes.
        """
        (error, size), row = self._last_row(s, top=True)
        row[0, -1] -= error[0] * self.unit * s[-1] / (2 + 2 * self.unit * s[-1])
        slope, room = row[0, -1], self._pole / s[-1] - 1
        step = -room * np.expm1(error / slope / room)
        lowest = 0.7 * (np.max(s[:-1], initial=0) / s[-1] - 1)
        return np.array([-np.clip(step, lowest, room - CLOSEST), size / abs(slope)]), row / slope

    def move(self, s: np.ndarray, step: np.ndarray) -> np.ndarray:
        """The roots of each level stay in order, and each on its own stretch of the real s axis."""
        if self.last == "gap":
            below = self._in_band(s[:-1], step[:-1], [np.arange(len(s) - 1)])
            floor = np.max(below, initial=0) + 0.3 * (s[-1] - np.max(s[:-1], initial=0))
            wanted = max(s[-1] * (1 + np.clip(step[-1], -0.8, 5)), floor)
            if abs(1 + self.unit * wanted) < CLOSEST:  # at the very top, the equation reads 0/0
                wanted *= 1 - 2 * CLOSEST
            return np.append(below, min(wanted, self._pole * (1 - CLOSEST)))
        shift = np.zeros(len(s))  # s + shift is ±sinh² Re x / g, but for an imaginary root
        if self.last == "line":
            shift[-1] = 1 / self.unit
        ranked = [
            np.arange(len(s))[span][(s > 0)[span] | (shift > 0)[span]] for span in self._levels
        ]
        moved = self._in_band(s + shift, step * s / (s + shift), ranked) - shift
        if self.last == "imaginary":
            moved[-1] = max(moved[-1], (s[-1] - 1) / 2)
        return moved

    def _in_band(self, s: np.ndarray, step: np.ndarray, ranked: list[np.ndarray]) -> np.ndarray:
        """Take a step in log s or, if the band has a top, in the logarithm of tanh² x."""
        g = min(self.unit, 0)
        size, step = s / (1 + g * s), step / (1 + g * s)
        step /= max(1, abs(step).max(initial=0) / 2)
        step *= min(in_order(abs(size[rows]), step[rows]) for rows in ranked)
        size *= np.exp(step)
        return size / (1 - g * size)

    def roots(self, s: np.ndarray) -> list[np.ndarray]:
        """The values s of each level. The points x = iπ/2 and x = 0 solve, but give no state."""
        shallow = self.last == "imaginary" and -s[-1] < self.kernel[0][1].sin ** 2
        if shallow or (self.last in ("line", "imaginary") and abs(self.unit * s[-1] + 1) < 1e-9):
            not_converged()
        return [s[span] for span in self._levels]


def _argument(A: np.ndarray, B: np.ndarray) -> np.ndarray:
    """arg(B + iA); for a complex B, the mean of its values at B and at the conjugate of B."""
    if np.iscomplexobj(B):
        return np.arctan(A / B).real + np.pi * np.sign(A) * (B.real < 0)
    return np.arctan2(A, B)
