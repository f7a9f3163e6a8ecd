"""The comparisons between a loop model and its vertex model that each page of section 7 makes."""

from collections.abc import Callable

import numpy as np
import sympy as sp

from openvertex.algebra.exact import vanishes
from openvertex.algebra.functions import Scalar
from openvertex.book.displays import show
from openvertex.book.evidence import Evidence, exactly, numerically
from openvertex.loops import LoopWeights, partition_function, read_weights, seam_trace, transfer
from openvertex.loops.converse import state_arrows
from openvertex.models.base import Boundary
from openvertex.strips.strip import Strip

EVERY_XI = sp.S.Complexes


def bulk_invariants(w: LoopWeights) -> list[Scalar]:
    """What is left of the bulk weights when gauge and normalisation are taken out, (7.e)."""
    rho = [x / w.rho[8] for x in w.rho]
    return [rho[0], rho[1], rho[2] * rho[3], rho[4] * rho[5], rho[6], rho[7], rho[9], w.n]


def wall_invariants(w: LoopWeights) -> list[Scalar]:
    """The same for the left and the right wall."""
    return [w.rho[i] * w.rho[arc] / (w.rho[i + 1] * w.rho[8]) for i, arc in ((10, 2), (12, 3))]


def same_loop_model(first: LoopWeights, second: LoopWeights) -> Evidence:
    """Compare two loop models up to gauge and normalisation, through (7.e).

    Args:
        first, second: Symbolic weights of dilute loops.

    Returns:
        The exact comparison.

    >>> w = ov.loops.a21(*sp.symbols("lambda u"))
    >>> same_loop_model(w, w.replace({2: -w.rho[2]})).holds
    False
    """
    return exactly(*(bulk_invariants(w) + wall_invariants(w) for w in (first, second)))


def show_walls(w: LoopWeights, tag: str) -> None:
    """Display the weights of two equal walls, with the sign ε_1 on the empty vertex."""
    empty = sp.Symbol("epsilon_1") * w.rho[11]
    show((r"\rho_{10} = \rho_{12}", w.rho[10]), (r"\rho_{11} = \rho_{13}", empty), tag=tag)


def same_partition_function(
    w: LoopWeights, strip: Strip, u: complex, rows: int, empty: int = 2
) -> Evidence:
    """Compare Z_loop from link states with Z_vertex from t_D(u) and the seam, (7.b).

    Args:
        w, rows: The loop weights, and the number of double rows.
        strip, u, empty: The vertex model, and its empty state as for `loops.read_weights`.

    Returns:
        The numerical comparison.

    >>> wall = ov.SixVertex(0.5).boundary(xi=np.inf)
    >>> strip = ov.Strip(wall.model, 4, wall, wall)
    >>> same_partition_function(ov.loops.dense(0.5, 0.2), strip, u=0.2, rows=3).holds
    True
    """
    arrows, width = state_arrows(strip.model.states, empty), strip.width
    # (2.24) gives weight 1 to a row in state 1, whether that is read as up arrows or as empty.
    unit = w.normalisation(width) if arrows[0] else w.rho[1] ** (width - 1) * w.rho[11] * w.rho[13]
    # The seam can cancel the trace altogether, as for dense loops at n = 0, so that sets the scale.
    t = unit * strip.transfer(u).toarray()
    z_vertex, scale = (seam_trace(t, rows, n, arrows) for n in (w.n, 2))
    return numerically([partition_function(w, width, rows), scale], [z_vertex, scale])


def link_spectrum(w: LoopWeights, width: int, lines: int) -> np.ndarray:
    """The eigenvalues on link states, normalised as in (2.24)."""
    return transfer(w, width, lines).eigenvalues() / w.normalisation(width)


def criterion(
    edge: Boundary, side: str, u: Scalar, empty: int = 2, s4: Scalar = None
) -> tuple[Scalar, Scalar]:
    """The two sides of (7.3), or of (7.19) if s⁴ is given, on one wall, cleared of fractions."""
    weights = read_weights(edge.model, u, edge, edge, empty)
    w, l, r = weights.bulk, weights.left, weights.right
    top, bottom = (w[2], w[3]) if s4 is None else (w[14] + s4 * w[16], w[19])
    if side not in ("left", "right"):
        raise ValueError(f"side must be 'left' or 'right', not {side!r}")
    return (l[3] * bottom, l[1] * top) if side == "left" else (r[1] * bottom, r[3] * top)


def solve_criterion(
    family: Callable[[Scalar], Boundary], side: str, u: sp.Symbol, empty: int = 2, s4: Scalar = None
) -> sp.Set:
    """Solve the criterion (7.3), a polynomial in e^{2ξ}, exactly, for symbolic u and λ.

    Args:
        family, side: The boundary as a function of ξ, and "left" or "right".
        u, empty: A symbol, and the empty state as for `loops.read_weights`.
        s4: A value of s⁴, if the criterion is to be (7.19).

    Returns:
        Every ξ, modulo iπ and ±∞ included, but those at which the whole wall vanishes.

    >>> lam, u = sp.symbols("lambda u")
    >>> solve_criterion(ov.ZamolodchikovFateev(lam).boundary, "right", u)
    {lambda/2, lambda/2 + I*pi/2}
    """

    def mismatch(value: Scalar) -> sp.Expr:
        lhs, rhs = criterion(family(value), side, u, empty, s4)
        return lhs - rhs

    xi, x = sp.Dummy("xi"), sp.Dummy("x")
    if vanishes(general := mismatch(xi)):
        return EVERY_XI
    laurent = general.rewrite(sp.exp).expand().subs(xi, sp.log(x) / 2).expand()
    lowest = min(term.as_coeff_exponent(x)[1] for term in sp.Add.make_args(laurent))
    polynomial = sp.Poly((laurent / x**lowest).expand(), x, domain="EX").monic()
    roots = sp.roots(polynomial.as_expr(), x, strict=True)  # raises unless it finds them all
    finite = [sp.log(sp.powdenest(root, force=True)).expand(force=True) / 2 for root in roots]
    weights = Boundary.left_weights if side == "left" else Boundary.right_weights
    finite = [root for root in finite if not vanishes(weights(family(root), u / 2))]
    return sp.FiniteSet(*finite, *(end for end in (-sp.oo, sp.oo) if vanishes(mismatch(end))))
