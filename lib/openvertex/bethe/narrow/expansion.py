"""Read the Bethe roots off the expansion of Λ(u) at u = ±∞.

With z = e^{∓κu}, a polynomial Q in cosh κu with M roots uⱼ has

    log Q = −M log z − Σₙ pₙ zⁿ/n + constant,    pₙ = Σⱼ 2 cosh nκuⱼ.

Each term of Λ is a known function times ratios of shifted Q's. So the order z⁰ of Λ fixes M, and
the order zⁿ is linear in pₙ once p₁ … pₙ₋₁ are known. The two ends give two equations at each
order, enough for a nested ansatz with two levels, and p₁ … p_M fix the roots.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, product

import numpy as np
from flint import acb, acb_mat, acb_poly, acb_series, arb, ctx

from openvertex.algebra.functions import principal
from openvertex.algebra.precise import lift, taylor, times
from openvertex.bethe.state import Levels, unwrap
from openvertex.models.bethe_model import Chain

#: Two generic values of a root. Moving one root between them shows how each term depends on pₙ.
TRIAL = (0.3 + 0.4j, 0.5 - 0.2j)
#: A number of roots is tried if it gives the order z⁰ of Λ to this relative accuracy.
MATCH = 2.0**-60


class Expansion:
    """The eigenvalue formula near u = ±∞, for at most `most` roots on each level.

    Series are found by a Fourier transform on two circles |z| = r, small enough that the
    neglected orders are below 2^−bits. Arrays are indexed by (end, term of Λ, point or order).
    """

    def __init__(self, chain: Chain, most: Sequence[int], bits: int) -> None:
        self.chain, self.most, self.kappa = chain, most, chain.model.root_scale
        self.bits = bits
        self.size = size = max(*most, 5) + 1
        logs = [acb(1.25 * bits * np.log(2), 2 * arb.pi() * k) / size for k in range(size)]
        self.points = [sign * log / self.kappa for sign in (1, -1) for log in logs]
        self.fourier = lift([[(n * log).exp() / size for n in range(size)] for log in logs])
        self.bare = self._terms()
        self.dressing = [self._terms(level, TRIAL[0]) / self.bare for level in range(len(most))]
        self.slopes = [self._slopes(level) for level in range(len(most))]
        # Dividing by the largest term of the sector's own formula leaves power series.
        own = self._dressed(most)
        largest = [max(end, key=lambda term: abs(term[0]).mid()) for end in own]
        self.scale = np.array(largest)[:, None]
        counts = sorted(product(*(range(m + 1) for m in most)), key=sum)
        self.starts = {m: self._series(self._dressed(m) / self.scale) for m in counts}
        self.leading = {m: (x[..., 0], abs(x[..., 0]).sum(axis=1)) for m, x in self.starts.items()}

    def _terms(self, level: int | None = None, root: complex = 0) -> np.ndarray:
        """The terms of Λ with no roots, or with one root on one level."""
        roots = unwrap([[acb(root)] if i == level else [] for i in range(len(self.most))])
        terms = [[*self.chain.model.eigenvalue_terms(u, roots, self.chain)] for u in self.points]
        return lift(terms).reshape(2, self.size, -1).swapaxes(1, 2)

    def _dressed(self, counts: Sequence[int]) -> np.ndarray:
        """The terms of Λ with this many roots on each level, all at the first trial value."""
        return self.bare * np.prod([f**m for f, m in zip(self.dressing, counts, strict=True)], 0)

    def _series(self, samples: np.ndarray) -> np.ndarray:
        return times(samples.reshape(-1, self.size), self.fourier).reshape(samples.shape)

    def _power_sum(self, n: int, roots: Sequence[acb | complex]) -> acb:
        return sum((2 * (n * self.kappa * acb(root)).cosh() for root in roots), acb(0))

    def _slopes(self, level: int) -> np.ndarray:
        """The derivative of the order zⁿ of each term's logarithm with respect to pₙ."""
        moved = self._terms(level, TRIAL[1]) / self.bare / self.dressing[level]
        steps = [
            self._power_sum(n, TRIAL[1:]) - self._power_sum(n, TRIAL[:1])
            for n in range(1, self.size)
        ]
        return self._series(np.log(moved))[..., 1:] / np.array(steps)

    def candidates(self, values: np.ndarray) -> Iterator[Levels]:
        """Roots that may give the Λ with these values at `points`, fewest roots first."""
        target = self._series(values.reshape(2, 1, -1) / self.scale)[:, 0]
        misses = {
            counts: max(map(arb.mid, abs(first.sum(axis=1) - target[:, 0]) / size))
            for counts, (first, size) in self.leading.items()
        }
        # Beside a special point other counts nearly match. Only the best are solutions.
        allowed = min(2 * min(misses.values()) + arb(2) ** -self.bits, arb(MATCH))
        best = [counts for counts, miss in misses.items() if miss < allowed]
        if any(self._are_confused(*pair) for pair in combinations(best, 2)):
            return  # more digits will tell them apart
        for counts in best:
            with suppress(ValueError, ZeroDivisionError):  # singular at this precision
                yield self._solve(counts, self.starts[counts], target)

    def _are_confused(self, one: tuple[int, ...], other: tuple[int, ...]) -> bool:
        """Whether two counts give terms so nearly equal that their tie may be due to rounding.

        Next to a root of unity this is so if they differ by complete strings.
        """
        (first, size), second = self.leading[one], self.leading[other][0]
        resolved = arb(2) ** (20 - self.bits // 2)
        return all(miss.mid() < resolved for miss in abs(first - second).sum(axis=1) / size)

    def _solve(self, counts: Sequence[int], start: np.ndarray, target: np.ndarray) -> Levels:
        """Match Λ order by order, moving the power sums away from those of the trial roots."""
        sums: list[list[acb]] = [[] for _ in counts]
        roots: list[list[acb]] = [[] for _ in counts]
        logs = np.full(start.shape, acb(0))
        for n in range(1, max(counts) + 1):
            trial = self._power_sum(n, TRIAL[:1])
            slopes = [level[..., n - 1] for level in self.slopes]
            free = [i for i, m in enumerate(counts) if n <= m]
            for i in set(range(len(counts))) - set(free):
                logs[..., n] += slopes[i] * (self._power_sum(n, roots[i]) - counts[i] * trial)
            misses = target[:, n] - [_order(n, *pair) for pair in zip(start, logs, strict=True)]
            matrix = [(start[..., 0] * slopes[i]).sum(axis=1) for i in free]
            for i, step in zip(free, _least_squares(matrix, misses), strict=True):
                logs[..., n] += slopes[i] * step
                sums[i].append(step + counts[i] * trial)
                if n == counts[i]:
                    roots[i] = sorted((z / self.kappa for z in _roots(sums[i])), key=_place)
        return roots


def _order(n: int, starts: np.ndarray, logs: np.ndarray) -> acb:
    """The order zⁿ of the sum over terms of start(z) exp log(z)."""
    terms = (
        acb_series(list(start), prec=n + 1) * acb_series(list(log), prec=n + 1).exp()
        for start, log in zip(starts, logs, strict=True)
    )
    return taylor(sum(terms), n + 1)[n].mid()


def _least_squares(columns: list[np.ndarray], values: np.ndarray) -> list[acb]:
    transposed = acb_mat([list(column) for column in columns]).mid()
    adjoint = transposed.conjugate()
    normal, image = adjoint * transposed.transpose(), adjoint * acb_mat([[x] for x in values])
    return normal.solve(image, algorithm="approx").mid().entries()


def _roots(sums: list[acb]) -> list[acb]:
    """The M values θⱼ for which Σⱼ 2 cosh nθⱼ is the n-th of the M sums."""
    logarithm = acb_series([0, *(-p / n for n, p in enumerate(sums, 1))], prec=len(sums) + 1)
    last, *rest = taylor(logarithm.exp(), len(sums) + 1)[::-1]
    x = acb_poly([0, 1])  # Q = last + Σₖ rest[k − 1] · 2 cosh kθ, in x = cosh θ
    q, before, chebyshev = acb_poly([last]), acb_poly([1]), x
    for coefficient in rest:
        q += 2 * coefficient * chebyshev
        before, chebyshev = chebyshev, 2 * x * chebyshev - before
    return [principal(zero.mid().acosh(), 2).mid() for zero in _zeros(q)]


def _zeros(q: acb_poly) -> list[acb]:
    *lower, top = (c.mid() for c in q.coeffs())
    try:
        return acb_poly([*lower, top]).roots(tol=arb(2) ** -(ctx.prec // 2), maxprec=2 * ctx.prec)
    except ValueError:  # they are too close to be isolated; the companion matrix is slower but sure
        companion = [*np.eye(len(lower))[1:].tolist(), [-c / top for c in lower]]
        return acb_mat(companion).mid().eig(algorithm="approx")


def _place(root: acb) -> tuple[float, float]:
    return round(float(root.real), 9), float(root.imag)
