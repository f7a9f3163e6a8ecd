"""Single states of a wide strip, from the Bethe equations alone."""

import cmath
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from openvertex.algebra.arguments import integer
from openvertex.algebra.precise import precision
from openvertex.bethe.state import (
    ARROW_REVERSAL,
    BetheState,
    Solvable,
    make_state,
    require_solved,
)
from openvertex.bethe.wide import regimes, six_vertex
from openvertex.bethe.wide.loop_partners import Partner, partner_of
from openvertex.bethe.wide.solution import BITS, Integers, Solution, refuse
from openvertex.engine.operator import Operator
from openvertex.engine.order import ordering
from openvertex.loops.transfer_matrix import LoopSource
from openvertex.models.boundaries import XiBoundary
from openvertex.models.six_vertex import SixVertex
from openvertex.strips.local_weights import lattice_weights
from openvertex.strips.strip import Source, Strip, alternating
from openvertex.strips.xxz import ChainSource

#: Even a state with few roots costs time and memory in proportion to the width.
WIDEST = 10**6


def leading_state(t: Operator) -> BetheState:
    """The Bethe state of `t.eigenvalues(1)[0]`, at any width, without building t.

    It knows the XXZ chain for Δ > −1 with any real fields, the six-vertex model and dense loops
    with positive weights, and the critical regimes of the other models. The appendix on regimes
    lists them all.

    Args:
        t: From `xxz_chain`, `Strip.transfer` or `Strip.hamiltonian`; from `Strip.sklyanin` with
            the alternating inhomogeneities (2.22); or from `loops.transfer` with dense weights or
            those of an integrable family.

    Returns:
        The state. If t has no sector, it leads all sectors and `sector` says where it lies. For
        loops, `roots` and `sector` are those of the vertex model, and the eigenvalue is that of
        the loop weights as given. Use `log_eigenvalue` where `eigenvalue` would overflow.

    Raises:
        ValueError: Outside the known regimes, with the reason.
        ArithmeticError: If Newton's method fails.

    >>> H = ov.xxz_chain(100, delta=0.5)
    >>> round(ov.leading_state(H).eigenvalue.real, 8)
    -37.32761923
    >>> polymer = ov.loops.dilute_on(np.pi / 8, np.pi / 8)
    >>> len(ov.leading_state(ov.loops.transfer(polymer, width=200, lines=1)).roots)
    199
    """
    source = _source_of(t, "leading_state")
    if isinstance(source, LoopSource):
        return _leading_loop_state(partner_of(source))
    states = _vertex_states(source, None)
    if source.kind == "hamiltonian":
        return min(states, key=lambda state: state.eigenvalue.real)
    return max(states, key=lambda state: state.log_eigenvalue.real)


def excited_state(t: Operator, integers: Sequence[int] | Sequence[Sequence[int]]) -> BetheState:
    """The state whose real roots solve the logarithmic Bethe equations (9.b) with given integers.

    A filled sea has the integers 1, 2, …, M. Each wall's angle b is taken modulo π, and a root
    that a strong wall could bind is left out. In a gapped chain the highest possible integer may
    give a root above the band, bound to a wall.

    Args:
        t: An operator as for `leading_state`, in a regime with real roots.
        integers: Distinct positive integers, one for each root; for A₂⁽¹⁾, a list of them for
            each of the two levels. Their number must be that of the sector, if t has one.

    Returns:
        The state, as for `leading_state`.

    Raises:
        ValueError: If an integer is repeated or too large, or the regime has no real roots.

    >>> H = ov.xxz_chain(8, delta=0.5, sector=3)
    >>> first = ov.excited_state(H, [1, 2, 4])
    >>> bool(np.isclose(first.eigenvalue, H.eigenvalues(2)[1]))
    True
    """
    source = _source_of(t, "excited_state")
    if isinstance(source, LoopSource):
        partner = partner_of(source)
        levels = _levels(integers, partner.sectors)
        states = _loop_states(partner, tuple(map(len, levels)), levels)
        return states[0] if states else refuse("with ρ₈ = 0, this eigenvalue is zero")
    total, depth = source.basis.total, len(source.basis.charges[0])
    return _vertex_states(source, _levels(integers, [total] if total else depth))[0]


def _source_of(t: Operator, caller: str) -> Solvable | LoopSource:
    given = t.source if isinstance(t, Operator) else None
    source = given if isinstance(given, LoopSource) else require_solved(t, caller)
    integer(source.basis.width, "width", 2, WIDEST)
    return source


def _levels(
    integers: Sequence[int] | Sequence[Sequence[int]], sectors: list[tuple[int, ...]] | int
) -> Integers:
    """The reader's integers, checked against the possible sectors or the number of levels."""
    depth = sectors if isinstance(sectors, int) else len(sectors[0])
    given = cast(Sequence[Sequence[int]], [integers] if depth == 1 else integers)
    if not np.iterable(given) or len(given) != depth or not all(map(np.iterable, given)):
        wanted = "a list of integers" if depth == 1 else "two lists of integers, one for each level"
        raise TypeError(f"integers must be {wanted}, not {integers!r}")
    levels = tuple(
        np.array(sorted(integer(k, "each of the integers", 1, 2 * WIDEST) for k in level), int)
        for level in given
    )
    if any(np.any(np.diff(level) == 0) for level in levels):
        raise ValueError("integers must be distinct: two equal roots give no state")
    if not isinstance(sectors, int) and tuple(map(len, levels)) not in sectors:
        wanted = " or ".join(" and ".join(map(str, sector)) for sector in sectors)
        raise ValueError(f"the sector of t needs {wanted} integers, one for each root")
    return levels


def _solutions(source: Solvable, highest: bool, integers: Integers | None) -> list[Solution]:
    with precision(BITS):
        if isinstance(source, ChainSource):
            return six_vertex.solutions(source, highest, integers)
        if not (source.strip.left.is_diagonal and source.strip.right.is_diagonal):
            refuse("the boundaries must be diagonal")
        if isinstance(source.strip.model, SixVertex):
            return six_vertex.solutions(source, highest, integers)
        return regimes.solutions(source, integers)


def _vertex_states(source: Solvable, integers: Integers | None) -> list[BetheState]:
    posed = source
    if isinstance(source, Source) and source.kind == "sklyanin" and source.u is not None:
        strip, u = source.strip, source.u
        if source.omega != tuple(alternating(u, strip.width)):
            refuse("Sklyanin's t(u, ω) is known only for ω = (u, −u, u, …)")
        posed = replace(source, kind="transfer", u=2 * u, omega=None)
        lattice_weights(strip.model, strip.left, strip.right, 2 * u)  # refuses the poles of t_D
    return [_state(source, found) for found in _solutions(posed, False, integers)]


def _state(source: Solvable, found: Solution) -> BetheState:
    counts = tuple(map(len, found.roots))
    total = counts if found.mirrored else source.basis.total or counts
    solved = _reversed(source) if found.mirrored else source
    solved = replace(solved, basis=replace(source.basis, total=total))
    state = make_state(solved, found.roots, found.error, BITS)
    if not found.mirrored:
        return state
    state = replace(state, sector=source.basis.width - counts[0], symmetry=ARROW_REVERSAL)
    if isinstance(source, Source) and source.kind == "transfer" and source.u is not None:
        strip = source.strip  # (2.24) divides by the weights of the other arrow
        _, left, right = lattice_weights(strip.model, strip.left, strip.right, source.u)
        return _revalued(state, state.log_eigenvalue + cmath.log(left[1, 1] * right[1, 1]))
    return state


def _reversed(source: Solvable) -> Solvable:
    """The same six-vertex operator with every arrow reversed."""
    if isinstance(source, ChainSource):
        return replace(source, h_left=-source.h_left, h_right=-source.h_right)
    strip = source.strip
    walls = cast(tuple[XiBoundary, XiBoundary], (strip.left, strip.right))
    left, right = (replace(wall, xi=-wall.xi) for wall in walls)
    return replace(source, strip=Strip(strip.model, strip.width, left, right))


def _revalued(state: BetheState, logarithm: complex) -> BetheState:
    logarithm = complex(logarithm.real, cmath.phase(cmath.exp(1j * logarithm.imag)))
    value = cmath.exp(logarithm) if logarithm.real < 709 else cmath.inf
    return replace(state, log_eigenvalue=logarithm, _value=value)


def _leading_loop_state(partner: Partner) -> BetheState:
    """Climb through the partner's sectors, from that with a third of the edges empty."""
    start = min(partner.source.basis.width // 6, len(partner.sectors) - 1)
    states: list[BetheState] = []
    best = -np.inf
    for sectors in partner.sectors[start::-1], partner.sectors[start + 1 :]:
        for sector in sectors:
            found = _loop_states(partner, sector, None)
            if (size := found[0].log_eigenvalue.real if found else -np.inf) < best - 1e-9:
                break
            states, best = states + found, max(best, size)
    if not states:
        refuse("with ρ₈ = 0 and this many lines, every eigenvalue is zero")
    return states[ordering(np.exp([s.log_eigenvalue - best for s in states]), lowest=False)[0]]


def _loop_states(
    partner: Partner, sector: tuple[int, ...], integers: Integers | None
) -> list[BetheState]:
    """The states of one of the partner's sectors, in the normalisation of the loops."""
    source = replace(partner.source, basis=replace(partner.source.basis, total=sector))
    states = []
    for found in _solutions(source, partner.weights.is_dense, integers):
        state = _state(source, found)
        logarithm = found.log_value + partner.log_normalisation(found.weight)
        states.append(_revalued(state, logarithm))
        if found.twin:
            states.append(_revalued(state, logarithm + 1j * np.pi))
    return states
