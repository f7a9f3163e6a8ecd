"""From arrows to loops: solve (7.2) for the loop weights, or name the constraint that fails.

Two numbers decide it: t = s⁴, and κ = s² ac/(bd), the common ratio in (7.3), written k.
"""

from collections.abc import Callable, Iterator

import numpy as np

from openvertex.algebra.arguments import integer, parameter
from openvertex.algebra.functions import Scalar, is_sympy, sqrt
from openvertex.algebra.limits import Approach, limit
from openvertex.algebra.tensors import Matrix, permutation
from openvertex.loops.mapping import VertexWeights, cancels
from openvertex.loops.weights import LoopWeights
from openvertex.models.base import Boundary, VertexModel
from openvertex.models.closed_form import ClosedForm, lifted
from openvertex.models.vertices import ARROWS, DOWN, EMPTY, UP, bulk_weights, gate_entries


def from_vertex(
    model: VertexModel,
    u: Scalar,
    left: Boundary,
    right: Boundary,
    *,
    empty: int = 2,
    crossings: bool = False,
) -> LoopWeights:
    """Return the loop weights (7.e) of a vertex model, or raise ValueError with what fails.

    Args:
        model, u, left, right, empty: As for `read_weights`.
        crossings: Allow ρ_0, with n = 2. At n = -2 a crossing can be absorbed in ρ_8 and ρ_9.

    Returns:
        The weights in the gauge ρ_2 = ρ_3, ρ_4 = ρ_5, for one choice of the signs ε.

    >>> wall = ov.SixVertex(2j * np.pi / 3).boundary(xi=np.inf)
    >>> from_vertex(wall.model, 0.2, wall, wall).n  # -2 cosh λ
    1.0
    """
    return loop_weights(read_weights(model, u, left, right, empty), crossings)


def read_weights(
    model: VertexModel, u: Scalar, left: Boundary, right: Boundary, empty: int = 2
) -> VertexWeights:
    """Read the weights of Figures 3 and 4 off R(u), l(u/2) and r(u/2) of (2.23).

    Args:
        model, u, left, right: A vertex model, its spectral parameter and two of its boundaries.
        empty: The state of three that is read as an empty edge; the others are up and down.

    Returns:
        The weights. A factor common to a whole wall is dropped where it vanishes.

    >>> wall = ov.SixVertex(0.5).boundary(xi=1)
    >>> float(read_weights(wall.model, 0, wall, wall).bulk[16])  # sinh u
    0.0
    """
    if not isinstance(model, VertexModel):
        raise TypeError(f"model must be a vertex model such as SixVertex(lam), not {model!r}")
    for name, edge in (("left", left), ("right", right)):
        if not isinstance(edge, Boundary) or edge.model != model:
            raise ValueError(f"{name} must be a boundary of {model}; make it with model.boundary")
    u, arrows = parameter(u, "u", exact=model.is_symbolic), state_arrows(model.states, empty)
    gate = np.array(model.R(u))[:, permutation(model.states).argmax(axis=0)]
    l, r = _wall(left, Boundary.left_weights, u / 2), _wall(right, Boundary.right_weights, u / 2)
    vertices, diagonal = set(gate_entries(arrows).values()), {(a, a) for a in range(model.states)}
    for name, part, allowed in (("R(u)P", gate, vertices), ("l", l, diagonal), ("r", r, diagonal)):
        for i, j in sorted(set(np.ndindex(part.shape)) - allowed):
            if not cancels(part[i, j], *part.diagonal(), *-part.diagonal()):  # beside its peers
                raise ValueError(
                    f"no loop model: the matrix {name} has an entry that does not conserve arrows, "
                    f"in row {i + 1} and column {j + 1}, and a closed loop has no source or sink"
                )
    walls = (dict(zip(arrows, wall.diagonal(), strict=True)) for wall in (l, r))
    ends = ({i: wall.get(x, 0) for i, x in enumerate(ARROWS[3], start=1)} for wall in walls)
    zero = 0 * gate[0, 0]  # a missing vertex must be SymPy's zero if the others are symbolic
    parts = (bulk_weights(gate, arrows), *ends)
    return VertexWeights(*({i: x + zero for i, x in part.items()} for part in parts))


def _wall(edge: Boundary, matrix: Callable[[Boundary, Scalar], Matrix], u: Scalar) -> np.ndarray:
    """l(u) or r(u). Where a factor common to its entries vanishes, the limit of their ratios."""

    def ratios(approach: Approach) -> np.ndarray:
        (precise,), x = lifted([edge], approach, u)
        near = matrix(precise, x)
        return near / sum(entry * np.e**-k for k, entry in enumerate(near.diagonal()))

    weights = np.array(matrix(edge, u))
    vanishes = weights.dtype != object and not weights.any() and isinstance(edge, ClosedForm)
    return found if vanishes and (found := limit(ratios)) is not None else weights


def state_arrows(states: int, empty: int = 2) -> tuple[int, ...]:
    """Return the arrow of each edge state, when state number `empty` of three is the empty one."""
    if states not in ARROWS:
        raise ValueError(f"one colour of loops gives two or three edge states, not {states}")
    arrows, empty = [UP, DOWN], integer(empty, "empty", 1, 3)
    if states == 3:
        arrows.insert(empty - 1, EMPTY)
    return tuple(arrows)


def loop_weights(vertex: VertexWeights, crossings: bool = False) -> LoopWeights:
    """Invert `to_vertex`."""
    w, l, r = vertex.bulk, vertex.left, vertex.right
    if any(all(map(cancels, part.values())) for part in (w, l, r)):
        raise ValueError("every weight of the bulk or of a wall vanishes here; take another u")
    k = _first_ratio("the ratio in (7.3)", (w[2], w[3]), (w[5], w[4]), (r[1], r[3]), (l[3], l[1]))
    rho0 = _sum(w[14], w[16], -w[18] / k) / 2 if crossings else 0
    rho8, rho9 = _sum(w[14], -rho0), _sum(w[16], -rho0)
    rest = _sum(w[19] * k, -rho8, tolerance=1e-6)  # s⁴ρ_9, unless too few of its digits are left
    ratios = (w[7] * k, w[6]), (w[9] * k, w[8]), (rest, rho9)
    t = 1 if crossings else _first_ratio("the fugacity n", *ratios)
    for name, terms in _constraints(vertex, k, t, rho0):
        if not cancels(*terms, tolerance=1e-9):
            raise ValueError(f"no loop model: the constraint {name} fails")
    x = _balance(w[2], w[4], sqrt(k))  # s ac
    y = _balance(w[6], w[9], 1)  # a/(sd)
    bulk = (rho0, w[1], w[2] / x, w[4] * x, w[6] / y, w[9] * y, w[10], w[12], rho8, rho9)
    return LoopWeights((*bulk, l[1] * x, l[2], r[1] / x, r[2]), _fugacity(t))


def _constraints(
    vertex: VertexWeights, k: Scalar, t: Scalar, rho0: Scalar
) -> Iterator[tuple[str, tuple[Scalar, ...]]]:
    """Yield each constraint of (7.2), as its name and terms that must add up to zero."""
    w, l, r = vertex.bulk, vertex.left, vertex.right
    for i in (10, 12, 14, 16):
        yield f"w_{i} = w_{i + 1} on the bulk", (w[i], -w[i + 1])
    for i, j in ((2, 3), (5, 4)):
        yield f"w_2 : w_3 = w_5 : w_4 on the bulk (at w_{i}, w_{j})", (w[i], -k * w[j])
    for i in (6, 8):
        yield f"w_{i + 1} : w_{i} = s⁴ w_3 : w_2 on the bulk", (k * w[i + 1], -t * w[i])
    dense = cancels(w[2]) and cancels(w[4])
    # With no side arcs κ was read off the right wall, so that is where a mismatch lies.
    name = "(7.19) on the right boundary, {}," if dense else "{} on the bulk"
    yield name.format("w_18 = κ (ρ_8 + ρ_9/s⁴)"), (w[18] / k, -w[14], -w[16] / t, rho0, rho0 / t)
    yield name.format("w_19 = (ρ_8 + s⁴ρ_9)/κ"), (w[19] * k, -w[14], -w[16] * t, rho0, rho0 * t)
    criterion = "(7.19)" if dense else "(7.3)"
    yield f"{criterion} on the left boundary", (l[3], -k * l[1])
    yield f"{criterion} on the right boundary", (r[1], -k * r[3])


def _sum(*terms: Scalar, tolerance: float = 1e-14) -> Scalar:
    """The sum, which is exactly zero if it is only rounding."""
    return 0 if cancels(*terms, tolerance=tolerance) else sum(terms)


def _first_ratio(what: str, *fractions: tuple[Scalar, Scalar]) -> Scalar:
    """Return the first top/bottom in which neither vanishes."""
    for top, bottom in fractions:
        if not cancels(top) and not cancels(bottom):
            return top / bottom
    raise ValueError(f"too many weights vanish, or nearly do, to determine {what}; take another u")


def _balance(first: Scalar, second: Scalar, default: Scalar) -> Scalar:
    """Return the gauge factor x for which first/x = second·x, if there is one."""
    if cancels(first) or cancels(second):
        return default
    if not is_sympy(first / second):
        return sqrt(first / second)
    from sympy import powdenest

    number, rest = (first / second).as_coeff_Mul()
    return sqrt(number) * powdenest(sqrt(rest), force=True)  # either root will do


def _fugacity(t: Scalar) -> Scalar:
    """Return s⁴ + s⁻⁴, with common factors of symbols cancelled, or whole or real if it can be."""
    if is_sympy(t):
        t = t.rewrite("exp").expand().cancel()
        return t + 1 / t
    n = t + 1 / t
    return next(x for x in (round(n.real), n.real, n) if cancels(t, 1 / t, -x, tolerance=1e-14))
