"""Leading states of the Zamolodchikov–Fateev model, which are made of two-strings.

A string is the pair of roots X ± i(γ/2 + δ). Its deviation δ is of order 1/N or far smaller, and
the equations are singular at δ = 0, so the unknowns are log X and log δ. The phase of the upper
root's equation fixes X, and its modulus δ. An odd root out has only one unknown and one equation.
"""

from dataclasses import dataclass

import numpy as np

from openvertex.bethe.wide.logarithmic import Equations
from openvertex.bethe.wide.newton import Pattern, in_order, row_blocks


def _factor(X: np.ndarray, height: np.ndarray, fine: np.ndarray, a: float) -> list[np.ndarray]:
    """log[sinh(z + ia)/sinh(z − ia)] and its derivative, at z = X + i(height + fine).

    The branch is real at X = 0. Deviations are added last, when the heights have cancelled.
    """
    sinh, cosh = np.sinh(X), np.cosh(X)
    parts = []
    for Y in (height + a) + fine, (height - a) + fine:
        sin, cos = np.sin(Y), np.cos(Y)
        size = sinh**2 + sin**2
        logarithm = np.log(size) / 2 - 1j * np.arctan(sinh * cos / (cosh * sin))
        parts.append((logarithm, (sinh * cosh - 1j * sin * cos) / size))
    return [top - bottom for top, bottom in zip(*parts, strict=True)]


@dataclass(frozen=True)
class TwoStrings(Pattern):
    """M // 2 strings and, if M is odd, one more root where `equations.last` says."""

    equations: Equations

    @property
    def _gamma(self) -> float:
        return self.equations.kernel[0][1]

    @property
    def _shape(self) -> tuple[int, int, int]:
        """The numbers of strings, of unknown centres X and of unknown deviations δ."""
        strings, odd = divmod(self.equations.counts[0], 2)
        if self.equations.last == "imaginary":
            return strings, strings + odd - 1, strings + 1
        return strings, strings + odd, strings

    def start(self) -> np.ndarray:
        eq, (strings, centres, deviations) = self.equations, self._shape
        odd = [2 * self._gamma] * (centres - strings)
        return np.log([*eq.guess(0, strings), *odd, *[self._gamma / eq.width / 10] * deviations])

    def _upper(self, unknowns: np.ndarray) -> np.ndarray:
        """X, the height and δ of the upper root of each string, and of the odd root."""
        strings, centres, deviations = self._shape
        X, height, fine = upper = np.zeros((3, max(centres, deviations)))
        X[:centres] = np.exp(unknowns[:centres])
        height[:deviations] = self._gamma / 2
        if self.equations.last == "line":
            height[strings:] += np.pi / 2
        fine[:deviations] = np.exp(np.maximum(unknowns[centres:], -300))
        return upper

    def linearise(self, unknowns: np.ndarray, jacobian: np.ndarray) -> np.ndarray:
        (strings, centres, deviations), upper = self._shape, self._upper(unknowns)
        errors = np.empty(len(unknowns))
        for rows in row_blocks(0, upper.shape[1], upper.shape[1]):
            value, by_X, by_delta = self._rows(upper, rows)
            whole = rows[rows < strings]  # the partner, which is the term that fixes δ
            delta, here = upper[2, whole], whole - rows[0]
            value[here] += np.log(2 * np.sinc(2 * delta / np.pi)) + unknowns[centres + whole]
            value[here] -= np.log(np.sin(2 * self._gamma + 2 * delta))
            by_delta[here, whole] += 2 * delta / np.tan(2 * delta)
            by_delta[here, whole] -= 2 * delta / np.tan(2 * self._gamma + 2 * delta)
            block = np.hstack([by_X[:, :centres], by_delta[:, :deviations]])
            phase, modulus = rows < centres, rows < deviations
            errors[rows[phase]], jacobian[rows[phase]] = -value[phase].imag, -block[phase].imag
            lower = centres + rows[modulus]
            errors[lower], jacobian[lower] = value[modulus].real, block[modulus].real
        errors[:centres] -= np.pi * self._numbers(upper)
        return np.array([errors, np.full(len(errors), 4 * np.pi * self.equations.width)])

    def _numbers(self, upper: np.ndarray) -> np.ndarray:
        """Twice the quantum numbers, which the branch of `_factor` makes odd for a string."""
        (strings, centres, _), last = self._shape, self.equations.last
        numbers = 2 * np.arange(1, centres + 1) + (0 if last == "imaginary" else -1)
        numbers[strings:] = -2 if last == "line" else 2
        return numbers

    def _rows(self, upper: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, ...]:
        """log(left/right) without the root's own string, and its slopes in each log X and log δ."""
        eq, strings = self.equations, self._shape[0]
        (X, height, fine), here = upper[:, rows], np.arange(len(rows))
        value, slope = np.zeros((2, len(rows)), complex)
        for weight, angles in (eq.width, eq.sites), (1, eq.walls):
            for a in angles:
                term, derivative = _factor(X, height, fine, a)
                value, slope = value + weight * term, slope + weight * derivative
        by_X, by_delta = np.zeros((2, len(rows), upper.shape[1]), complex)
        for across, up in (1, 1), (1, -1), (-1, 1), (-1, -1):  # ± each root and its conjugate
            z = upper[:, rows, None] - np.array([across, up, up])[:, None, None] * upper[:, None]
            keep = np.ones(z.shape[1:])
            keep[:, strings:] = across == up
            keep[here, rows] = (across, up) == (-1, 1) and rows < strings
            z[0][keep == 0] = 1
            term, derivative = (keep * part for part in _factor(z[0], z[1], z[2], self._gamma))
            value, slope = value - term.sum(axis=1), slope - derivative.sum(axis=1)
            by_X, by_delta = by_X + across * derivative, by_delta + 1j * up * derivative
        by_X[here, rows] += slope
        by_delta[here, rows] += 1j * slope
        return value, by_X * upper[0], by_delta * upper[2]

    def move(self, unknowns: np.ndarray, step: np.ndarray) -> np.ndarray:
        strings, centres, _ = self._shape
        step = step / max(1, abs(step[:centres]).max(initial=0))
        step *= in_order(np.exp(unknowns[:strings]), step[:strings])
        harmless = np.log(self._gamma / self.equations.width / 100) - unknowns[centres:]
        step[centres:] = np.minimum(step[centres:], np.maximum(0.5, harmless))
        return unknowns + step

    def roots(self, unknowns: np.ndarray) -> list[np.ndarray]:
        X, height, fine = self._upper(unknowns)
        upper = X + 1j * (height + fine)
        return [np.concatenate([upper, upper[: self._shape[0]].conj()])]
