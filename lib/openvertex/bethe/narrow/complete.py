"""Bethe roots for every eigenvalue of a narrow strip.

A search from random starts finds mostly spurious solutions. So go the other way: each
eigenvector gives a function Λ(u), and the expansion of Λ at infinity gives the roots. Roots
found in this way are accepted only if they solve the Bethe equations, predict Λ at values of u
that were not used to find them, and give the eigenvalue that t_D or H has on that vector.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
from flint import acb, arb

from openvertex.algebra.precise import near, precision, taylor
from openvertex.bethe.narrow.commuting import Batch, CommutingFamily
from openvertex.bethe.narrow.digits import DIGIT_BITS
from openvertex.bethe.narrow.expansion import Expansion
from openvertex.bethe.state import (
    BetheState,
    Levels,
    Solvable,
    make_state,
    require_solved,
    residual,
    unwrap,
)
from openvertex.engine.memory import require_memory
from openvertex.engine.operator import Operator
from openvertex.engine.order import ordering
from openvertex.engine.progress import progress

#: The numbers of digits, of 20 bits each, that are tried in turn on the states still unsolved.
DIGITS = (7, 11, 16, 23, 33, 48, 70, 110, 200)
#: The relative error allowed in the Bethe equations and in the predictions of Λ.
TOLERANCE = 1e-14
#: Any generic u would do: t there has the family's eigenvectors and no accidental degeneracy.
PROBE = 0.2371 + 0.3183j
#: The values of u at which Λ must be predicted.
FRESH = (0.4142 - 0.2718j, -0.1732 + 0.6931j)
#: A root with |sinh| above this, in units of λ if λ is small, is left out if it has no effect.
FAR = 3
#: No effect: a change in Λ so small that it can only be the trace of the approach to the point.
TRACE = 2.0**-75
#: The error allowed in t ψ = (eigenvalue) ψ, in double precision and relative to the size of t.
MISFIT = 1e-9


def bethe_states(t: Operator) -> list[BetheState]:
    """The Bethe roots of every eigenvalue of a narrow strip.

    The roots solve (3.10), (4.12), (5.10) and (5.11), or (6.15), and are verified against the
    matrix. A sector of a thousand states takes some seconds; use `leading_state` for a wide strip.

    Args:
        t: An operator from `Strip.sklyanin`, `Strip.transfer`, `Strip.hamiltonian` or `xxz_chain`.

    Returns:
        One state for each eigenvalue, with multiplicity, in the order of `t.eigenvalues()`.

    Raises:
        ArithmeticError: If some state cannot be verified at any precision.

    >>> model = ov.SixVertex(0.4 + 0.3j)
    >>> strip = ov.Strip(model, 4, left=model.boundary(xi=0.9), right=model.boundary(xi=-0.2))
    >>> t = strip.transfer(0.25, sector=2)
    >>> states = ov.bethe_states(t)
    >>> len(states), len(states[0].roots)
    (6, 2)
    >>> np.allclose([state.eigenvalue for state in states], t.eigenvalues())
    True
    """
    source = require_solved(t, "bethe_states")
    ladder = list(DIGITS)
    states = [state for sector in _sectors(source) for state in _solve(t, sector, ladder)]
    values = np.array([state.eigenvalue for state in states])
    return [states[i] for i in ordering(values, source.kind == "hamiltonian")]


def _sectors(source: Solvable) -> list[Solvable]:
    """The operator split into its sectors, each of which is known to fit in memory."""
    basis, bases = source.basis, [source.basis]
    with precision(256):
        chain = source.chain()
    if basis.total is None and chain.left.is_diagonal and chain.right.is_diagonal:
        _require_room(basis.dimension // (basis.width + 1) ** (len(basis.charges) - 1))
        totals = product(*(range(basis.width * top + 1) for top in basis.charges[-1]))
        bases = [replace(basis, total=m) for m in totals if list(m) == sorted(m, reverse=True)]
    _require_room(max(part.dimension for part in bases))
    return [replace(source, basis=part) for part in bases]


def _require_room(dimension: int) -> None:
    require_memory(
        16 * 10 * dimension**2,  # Schur's factors, and the eigenvectors in double precision
        "finding every Bethe state of this strip",
        "choose a narrower strip or a smaller sector, or use leading_state",
    )


def _solve(t: Operator, source: Solvable, ladder: list[int]) -> list[BetheState]:
    """Every state of the sector of t that `source` describes.

    Numbers of digits that are too few for all of them are struck off the `ladder`.
    """
    family, found = CommutingFamily(source.basis.states()), dict[int, BetheState | None]()
    wanted = list(range(len(family.states)))
    for count in ladder.copy():
        bits = DIGIT_BITS * (count - 1)
        with precision(3 * bits, max(_most_roots(source)) + 1):
            attempt = Attempt(source, bits)
            batches = family.eigenvectors(
                attempt.chain, attempt.probe, attempt.points, count, wanted
            )
            for batch in progress(batches, f"Bethe states at {bits} bits, in batches"):
                states = [
                    next(filter(fits, attempt.solutions(values)), None)
                    for values, fits in zip(batch.values, _tests(t, source, batch), strict=True)
                ]
                found.update(zip(batch.numbers, states, strict=True))
                if states.count(None) > 0.75 * len(states):
                    break  # too few digits for nearly every state
        if not any(found.values()):
            ladder.remove(count)
        wanted = [j for j in range(len(family.states)) if not found.get(j)]
        if not wanted:
            return [state for state in found.values() if state]
    raise ArithmeticError(
        f"{len(wanted)} of the {len(family.states)} states of this sector have no Bethe roots that "
        f"pass the checks, even with {bits} bits; the parameters may be singular, so move them "
        "slightly, or use t.eigenvalues()"
    )


def _most_roots(source: Solvable) -> tuple[int, ...]:
    return source.basis.total or (source.basis.width,)


def _tests(t: Operator, source: Solvable, batch: Batch) -> list[Callable[[BetheState], bool]]:
    """For each vector, whether a state's eigenvalue is the one that the operator has on it.

    The eigenvalues of t_D and H are ratios, which can magnify the error of a root near a pole.
    """
    if source.kind == "sklyanin":
        return [lambda state: True] * len(batch.vectors)
    basis, places = source.basis, np.arange(source.basis.dimension)
    if t.shape[0] > basis.dimension:
        places = np.ravel_multi_index(tuple(basis.states().T), [len(basis.charges)] * basis.width)
    columns = np.zeros((t.shape[0], len(batch.vectors) + 1), dtype=complex)
    columns[places] = np.c_[batch.vectors.T, np.random.default_rng(0).random(len(places))]
    images = (t @ columns)[places].T  # the last one measures the size of t
    allowed = MISFIT * (abs(images).max() + 1e-4)

    def fits(vector: np.ndarray, image: np.ndarray, state: BetheState) -> bool:
        if len(places) == 1 and not any(map(np.size, state.roots)):
            return True  # nothing to magnify, and the one entry of t may be lost to cancellation
        return bool(abs(image - np.exp(state.log_eigenvalue) * vector).max() <= allowed)

    return [partial(fits, *pair) for pair in zip(batch.vectors, images, strict=False)]


class Attempt:
    """The search for roots at one precision."""

    def __init__(self, source: Solvable, bits: int) -> None:
        self.source, self.bits, self.chain = source, bits, source.chain()
        self.expansion = Expansion(self.chain, _most_roots(source), bits)
        # As λ → 0 the roots shrink, and t(u) tells the states apart only if u shrinks with them.
        series = [taylor(weight, 2) for weight in self.chain.model.R(near(0, 2)).flat]
        value, slope = (max(abs(x).mid() for x in order) for order in zip(*series, strict=True))
        self.unit = min(arb(1), (value / slope).mid())
        self.probe, self.fresh = acb(PROBE) * self.unit, [acb(FRESH[0]) * self.unit, acb(FRESH[1])]
        self.points = [*self.fresh, *self.expansion.points]

    def solutions(self, values: np.ndarray) -> Iterator[BetheState]:
        """The Bethe states that have these values of Λ at the points, fewest roots first."""
        floor = 1e-16 * (float(abs(values[1])) if self.source.kind == "sklyanin" else 1)
        state = partial(make_state, self.source, bits=2 * self.bits, floor=floor)
        for levels in self.expansion.candidates(values[len(self.fresh) :]):
            if (error := self._error(levels, values)) < TOLERANCE:
                for fewer in self._without_far_roots(levels):
                    if (smaller := self._error(fewer, values, TRACE)) < TOLERANCE:
                        yield state(fewer, smaller)
                yield state(levels, error)

    def _error(self, levels: Levels, values: np.ndarray, miss: float = TOLERANCE) -> float:
        """The residual of the Bethe equations, or ∞ if the roots miss Λ at the fresh points."""
        with precision(2 * self.bits):
            for u, value in zip(self.fresh, values, strict=False):
                predicted = self.chain.model.eigenvalue(u, unwrap(levels), self.chain)
                if not abs(complex(predicted / value - 1)) < miss:
                    return np.inf
            return residual(levels, self.chain)

    def _without_far_roots(self, levels: Levels) -> Iterator[Levels]:
        """The roots less the outermost, which may be on their way to infinity; fewest first."""
        half = self.chain.model.root_scale / 2
        sizes = [[float(abs((half * x).sinh()) / self.unit) for x in level] for level in levels]
        for edge in sorted(size for level in sizes for size in level if size > FAR):
            yield [
                [root for root, size in zip(*level, strict=True) if size < edge]
                for level in zip(levels, sizes, strict=True)
            ]
