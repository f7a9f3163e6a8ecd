"""From loops to arrows: the map (7.2) in full, and the seam that winding loops need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from math import prod

import numpy as np

from openvertex.algebra.arguments import integer, number, parameter
from openvertex.algebra.functions import Scalar, is_sympy
from openvertex.algebra.tensors import Matrix, matrix
from openvertex.engine.basis import Basis
from openvertex.engine.gates import Product
from openvertex.engine.operator import Operator
from openvertex.loops.weights import (
    BULK,
    LEFT_WALL,
    LEGS,
    RIGHT_WALL,
    STRANDS,
    LoopWeights,
    require_weights,
)
from openvertex.models.vertices import ARROWS, BULK_VERTICES, DOWN, EMPTY, UP, gate_entries
from openvertex.strips.circuits import brick_wall


@dataclass(frozen=True)
class VertexWeights:
    """The weights of Figures 3 and 4.

    Attributes:
        bulk, left, right: Map i to w_i, w_i^L and w_i^R.

    >>> to_vertex(LoopWeights([0] + [1] * 13, n=2)).transfer(width=3).shape
    (27, 27)
    """

    bulk: dict[int, Scalar]
    left: dict[int, Scalar]
    right: dict[int, Scalar]

    def matrices(self) -> tuple[Matrix, ...]:
        """Return the 9 × 9 gate R(u)P and the boundary matrices l and r of (2.23)."""
        gate = np.zeros((9, 9), dtype=object)
        for i, entry in gate_entries(ARROWS[3]).items():
            gate[entry] = self.bulk[i]
        walls = (np.diag([*wall.values()]) for wall in (self.left, self.right))
        return tuple(matrix(part.tolist()) for part in (gate, *walls))

    def transfer(self, width: int) -> Operator:
        """Return the three-state t_D = E·O with these weights, which must be numbers."""
        if any(map(is_sympy, self.bulk.values())):
            raise TypeError("the weights hold symbols, but a transfer matrix needs numbers")
        basis = Basis(((0,), (1,), (2,)), integer(width, "width", 2), None)
        return Operator(Product(basis, partial(brick_wall, basis.width, *self.matrices())))


def to_vertex(
    weights: LoopWeights, s: Scalar = None, gauge: Sequence[Scalar] = (1, 1, 1, 1)
) -> VertexWeights:
    """Direct the loops, and keep only the arrows: the map (7.2).

    Args:
        weights: With crossings, n must be ±2; a directed crossing then weighs ±ρ_0.
        s: The weight of a left turn, by default one solution of n = s⁴ + s⁻⁴.
        gauge: (a, b, c, d). An up (down) arrow weighs a (b) on a bottom left leg and c (d) on a
            top left leg, and the inverse of that at the other end of its edge.

    Returns:
        The 19 bulk and 6 boundary weights.

    >>> to_vertex(LoopWeights({8: 3, 9: 4, 10: 1, 12: 1}, n=2)).bulk[18]
    7.0
    """
    require_weights(weights)
    s, rho = _turn_weight(weights, s), (weights.rho[0] * weights.n / 2, *weights.rho[1:])
    if np.shape(gauge) != (4,):
        raise ValueError(f"gauge must be the four factors (a, b, c, d), not {gauge!r}")
    a, b, c, d = (parameter(factor, "gauge", exact=weights.is_symbolic) for factor in gauge)
    if 0 in (a, b, c, d):
        raise ValueError("gauge factors are divided by, so none may be zero")
    legs = ({UP: a, DOWN: b}, {UP: 1 / c, DOWN: 1 / d}, {UP: c, DOWN: d}, {UP: 1 / a, DOWN: 1 / b})

    def weight(kinds: Iterable[int], arrows: Sequence[int]) -> Scalar:
        total = sum(rho[kind] * s**turns for kind, turns in net_turns(kinds, arrows).items())
        return total * prod(leg.get(x, 1) for leg, x in zip(legs, arrows, strict=True))

    walls = dict(enumerate(ARROWS[3], start=1))
    return VertexWeights(
        {i: weight(BULK, arrows) for i, arrows in BULK_VERTICES.items()},
        {i: weight(LEFT_WALL, (EMPTY, x, EMPTY, x)) for i, x in walls.items()},
        {i: weight(RIGHT_WALL, (x, EMPTY, x, EMPTY)) for i, x in walls.items()},
    )


def net_turns(kinds: Iterable[int], arrows: Sequence[int]) -> dict[int, int]:
    """Count left turns minus right turns of each loop vertex that can have these arrows."""
    x, y = zip(*LEGS, strict=True)
    out = [arrow * height for arrow, height in zip(arrows, y, strict=True)]  # +1 where one leaves
    return {
        kind: sum(out[j] * (y[i] * x[j] - x[i] * y[j]) // 2 for i, j in STRANDS[kind])
        for kind in kinds
        if all(out[i] * out[j] == -1 for i, j in STRANDS[kind])
        and np.count_nonzero(out) == 2 * len(STRANDS[kind])
    }


def cancels(*terms: Scalar, tolerance: float = 1e-12) -> bool:
    """Whether the terms add up to zero: exactly, or to `tolerance` of the largest of them."""
    if is_sympy(sum(terms)):
        from openvertex.algebra.exact import vanishes  # loads SymPy

        return vanishes(sum(terms))
    return bool(abs(sum(terms)) <= tolerance * max(map(abs, terms)))


def _fourth_power(n: Scalar) -> Scalar:
    """Return the larger solution s⁴ of n = s⁴ + s⁻⁴."""
    root = np.emath.sqrt((n - 2) * (n + 2))
    return max((n + root) / 2, (n - root) / 2, key=abs)


def _turn_weight(weights: LoopWeights, s: Scalar) -> Scalar:
    n = weights.n
    if weights.has_crossings and not cancels(n * n, -4):
        raise ValueError(
            f"with crossings (ρ_0 ≠ 0) the map needs n = 2 or -2, not n = {n}: a figure of eight "
            "has no net turning, so its two orientations weigh ±2 whatever s is"
        )
    if s is None:
        if weights.is_symbolic:
            raise ValueError(f"the weights are symbolic, so give an exact s with s⁴ + s⁻⁴ = {n}")
        return np.emath.power(_fourth_power(n), 0.25).item()
    s = parameter(s, "s", exact=weights.is_symbolic)
    if s == 0 or not cancels(s**4, s**-4, -n):
        raise ValueError(f"s = {s} does not solve n = s⁴ + s⁻⁴ for n = {n}; leave s out")
    return s


def seam_trace(
    t: Operator | np.ndarray, rows: int, n: complex, arrows: Sequence[int] = ARROWS[3]
) -> complex:
    """Return tr(s^(4S) t^rows) of (7.b), in which the loops that wind round weigh n too.

    Args:
        t, rows: A vertex transfer matrix on the whole space, and its power.
        n: The fugacity, s⁴ + s⁻⁴.
        arrows: The arrow of each edge state: (1, -1) for the six-vertex model.

    Returns:
        The trace.

    >>> float(seam_trace(np.eye(2), rows=1, n=2.5, arrows=(1, -1)))  # one winding loop
    2.5
    """
    basis = t.source.basis if isinstance(t, Operator) and t.source else None
    if basis is not None and not (isinstance(basis, Basis) and basis.total is None):
        raise ValueError("t must be a vertex transfer matrix on the whole space, with sector=None")
    entries = t.toarray() if hasattr(t, "toarray") else np.asarray(t)
    width = round(np.log(len(entries)) / np.log(len(arrows)))
    if len(arrows) ** width != len(entries):
        raise ValueError(
            f"t has dimension {len(entries)}, which is no power of the {len(arrows)} edge states "
            "in arrows; give t on the whole space, and one arrow for each state"
        )
    site = _fourth_power(number(n, "n")) ** np.array(arrows, dtype=float)
    power = np.linalg.matrix_power(entries, integer(rows, "rows", 1))
    return reduce(np.kron, [site] * width) @ np.diag(power)
