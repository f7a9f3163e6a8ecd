"""A solution of the Bethe equations, and the eigenvalue that its roots give."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeAlias, TypeVar, cast

import numpy as np
from flint import acb, arb

from openvertex.algebra.arguments import number
from openvertex.algebra.functions import Scalar, is_sympy
from openvertex.algebra.limits import AT, NEAR, Approach, sure
from openvertex.algebra.precise import near, precision, taylor
from openvertex.bethe.substitution import at_roots, parameters
from openvertex.engine.basis import Basis
from openvertex.engine.operator import Operator
from openvertex.models.bethe_model import BetheModel, Chain, Roots
from openvertex.strips.strip import Source
from openvertex.strips.xxz import ChainSource

#: The roots of each level of the ansatz. Only a nested ansatz has more than one level.
Levels: TypeAlias = Sequence[Sequence[Scalar]]

#: What an operator that a Bethe ansatz solves was made from.
Solvable: TypeAlias = Source | ChainSource

Level = TypeVar("Level")

ARROW_REVERSAL = "arrow reversal"
DESCENDANT = "quantum-group descendant"
INFINITE_ROOTS = "roots at infinity"


def require_solved(t: Operator, caller: str) -> Solvable:
    """The description of an operator that a Bethe ansatz solves."""
    source = t.source if isinstance(t, Operator) else None
    if isinstance(source, ChainSource):
        return source
    if not isinstance(source, Source) or source.kind == "row":
        raise TypeError(
            f"{caller} takes the operator from Strip.sklyanin, Strip.transfer, Strip.hamiltonian "
            f"or xxz_chain; this {type(t).__name__} came from none of them"
        )
    if not isinstance(source.strip.model, BetheModel):
        raise ValueError(
            f"{caller} knows no Bethe ansatz for this model; use t.eigenvalues() instead"
        )
    source.strip.model.solution(source.strip.left, source.strip.right)  # refuses unsolved walls
    return source


def unwrap(levels: Sequence[Level]) -> Level | tuple[Level, ...]:
    """Roots as the formulas take them: one list, or a tuple of lists if nested."""
    return levels[0] if len(levels) == 1 else tuple(levels)


def _sklyanin(u: complex, roots: Roots, chain: Chain, side: int = 0) -> acb:
    """Λ(u), as its mean on a small circle.

    Λ has no poles, but its terms do: at u = −λ/2, say, and at each root, where they cancel only as
    well as the Bethe equations hold. A pole inside the circle drops out of the mean.
    """
    scale = min(arb(1), abs(chain.model.R(acb(0))[0, 0]).mid())  # that of u, as λ → 0
    radius = scale * 2.0 ** -(16 + side) / len(chain.sites)
    centre = AT.read([complex(chain.model.lam)], u)[-1]
    points = [centre + radius * acb(0.6, 0.8) * 1j**k for k in range(4)]
    return sum((chain.eigenvalue(point, roots) for point in points), acb(0)) / 4


def residual(levels: Levels, chain: Chain) -> float:
    """The largest relative error among the Bethe equations."""
    sides = chain.model.bethe_equations(unwrap(levels), chain)
    errors = [abs(complex(lhs / rhs - 1)) for lhs, rhs in sides]
    return float(np.max(errors, initial=0.0))


def _eigenvalue(source: Solvable, roots: Roots, approach: Approach) -> acb:
    """The eigenvalue of t, t_D or H. For the last two, only the first term of Λ contributes."""
    chain, width = source.chain(approach), source.basis.width
    model = chain.model
    if source.kind == "sklyanin" and source.u is not None:
        return _sklyanin(source.u, roots, chain, approach.side)
    root_rho = model.R(acb(0))[0, 0]
    if source.kind == "transfer":  # (2.24)
        half = chain.sites[0]
        ends = chain.left.left_weights(half)[0, 0] * chain.right.right_weights(half)[0, 0]
        scale = root_rho**width * model.R(2 * half)[0, 0] ** (width - 1) * ends
        return next(model.eigenvalue_terms(half, roots, chain)) / scale
    u = near(0, 2)  # (2.20), as a logarithmic derivative of t(u)/tr K⁺(u)
    first = next(model.eigenvalue_terms(u, roots, chain))
    value, slope = taylor(first / chain.left.K_plus(u).trace(), 2)
    return source.energy(root_rho * slope / value / 2, chain)


@dataclass(frozen=True, eq=False)
class BetheState:
    """One eigenvalue of t, t_D or H, with the Bethe roots that give it.

    `bethe_states`, `leading_state` and `excited_state` make these.

    Attributes:
        roots: The finite roots of (3.10), (4.12) or (6.15), with Re ≥ 0. For A₂⁽¹⁾, a pair of
            arrays for (5.10) and (5.11). For `xxz_chain` at Δ = ±1, those of the rational
            equations.
        residual: The largest relative error among the Bethe equations, at the precision that
            the solver needed; on a wide strip, in the logarithmic form in which they are solved.
            Rounding to `roots` can spoil it for a nearly exact string or a bound root.
        log_eigenvalue: The logarithm of the eigenvalue, which never overflows.
        sector: The sector that the state lies in, or None if arrows are not conserved.
        symmetry: None if the state has as many roots as its sector says. Otherwise the reason
            for fewer: "quantum-group descendant" (at Δ = ±1 the group is SU(2)), "arrow
            reversal" (the roots are those of an equal eigenvalue in the sector with every arrow
            reversed) or "roots at infinity".

    >>> singlet, triplet = ov.bethe_states(ov.xxz_chain(2, delta=1, sector=1))
    >>> singlet.eigenvalue, singlet.roots.real
    ((-0.75+0j), array([0.5]))
    >>> triplet.symmetry
    'quantum-group descendant'
    """

    roots: np.ndarray | tuple[np.ndarray, ...]
    residual: float
    log_eigenvalue: complex
    sector: int | tuple[int, ...] | None
    symmetry: str | None
    _value: complex = field(repr=False)
    _source: Solvable = field(repr=False)
    _bits: int = field(repr=False)
    _digits: list[list[tuple[tuple[int, int], ...]]] = field(repr=False)
    #: The point at which the digits solve the equations. The default is that of old pickles.
    _approach: Approach = field(default=Approach(80, literal=True), repr=False)

    @property
    def eigenvalue(self) -> complex:
        """The eigenvalue, computed from the roots."""
        in_range = -708 < self.log_eigenvalue.real < 709 or self.log_eigenvalue.real == -np.inf
        if not in_range and self._source.kind != "hamiltonian":
            raise OverflowError(
                f"the eigenvalue is exp({self.log_eigenvalue.real:.6g}), beyond the range of "
                "double precision; use log_eigenvalue"
            )
        return self._value

    def sklyanin_eigenvalue(self, u: complex) -> complex:
        """The eigenvalue Λ(u, ω) of Sklyanin's transfer matrix (2.16) in this state.

        Args:
            u: Any spectral parameter. The ω stay those of the state: ω^A(u/2) of (2.22) for the
                u of t_D, and zero for H.

        Returns:
            Λ(u, ω), from the roots.
        """
        u = number(u, "u")
        value = self.evaluate(partial(_sklyanin, u))
        if not np.isfinite(value):
            raise OverflowError(f"Λ(u) is beyond the range of double precision at u = {u}")
        return complex(value)

    def evaluate(
        self, formula: Callable[[Roots, Chain], Scalar] | Scalar, **values: complex
    ) -> np.ndarray:
        """A formula at this state's roots, with all the digits that the solver found.

        Args:
            formula: A SymPy expression or a list of them, such as `chain.bethe_equation()`. Its
                roots, ωᵢ, λ, ξ±, μ± and ν± are this state's, and u is that of the operator. If it
                holds the k-th root, it is evaluated for each root in turn. Or a function
                formula(roots, chain), written with the functions of `openvertex.formulas`.
            values: Numbers for further symbols, or in place of the state's.

        Returns:
            The values, rounded to complex numbers.
        """

        def precisely() -> Scalar:
            levels = [[acb(*map(arb, root)) for root in level] for level in self._digits]
            chain = self._source.chain(self._approach)
            if callable(formula) and not is_sympy(formula):
                return formula(unwrap(levels), chain)
            symbols, u = parameters(chain), self._source.u
            if u is not None:
                symbols["u"] = 2 * chain.sites[0] if self._source.kind == "transfer" else acb(u)
            symbols |= {name: acb(number(value, name)) for name, value in values.items()}
            return at_roots(formula, levels, chain, symbols)

        with precision(max(self._bits, 512)):
            return np.array(precisely(), dtype=object).astype(complex)


def make_state(
    source: Solvable,
    levels: Levels,
    error: float,
    bits: int,
    approach: Approach = NEAR,
    floor: float = 0,
) -> BetheState:
    """The state with these roots, which solve the equations of `source.chain(approach)`.

    An eigenvalue below `floor` that depends on the side of the approach is only its trace: zero.
    """
    with precision(bits):
        exact = [[acb(root).mid() for root in level] for level in levels]

    def eigenvalue(side: int) -> acb:
        formula = partial(_eigenvalue, source, unwrap(exact), replace(approach, side=side))
        return cast(acb, sure(formula, max(bits, 320)).item())

    with precision(max(bits, 320)):
        chain, value = source.chain(approach), eigenvalue(approach.side)
        if abs(value) < floor and abs(eigenvalue(1 - approach.side) - value) > abs(value) / 1000:
            value = acb(0)
        logarithm = complex(-np.inf) if value.is_zero() else complex(value.log())
        shown = [[_rounded(x) for x in source.reported(level, chain)] for level in exact]
    total = source.basis.total
    return BetheState(
        roots=unwrap([np.array(level, dtype=complex) for level in shown]),
        residual=error,
        log_eigenvalue=logarithm,
        sector=None if total is None else unwrap(total),
        symmetry=_symmetry(chain, source.basis, tuple(map(len, shown))),
        _value=_rounded(value),
        _source=source,
        _bits=bits,
        _digits=[[_digits(root) for root in level] for level in exact],
        _approach=approach,
    )


def _rounded(z: acb) -> complex:
    """z as a double, without a real or imaginary part that is only the approach's trace."""
    value = complex(z)
    floor = 1e-19 * max(abs(value.real), abs(value.imag))
    return complex(*(part if abs(part) >= floor else 0.0 for part in (value.real, value.imag)))


def _digits(z: acb) -> tuple[tuple[int, int], ...]:
    """A FLINT number as integers, which pickle."""
    return tuple((int(m), int(e)) for m, e in (z.real.man_exp(), z.imag.man_exp()))


def _symmetry(chain: Chain, basis: Basis, counts: tuple[int, ...]) -> str | None:
    model, total = chain.model, basis.total
    if total is None or counts == total:
        return None
    if model.has_quantum_group(chain.left, chain.right):
        return DESCENDANT
    full = (basis.width * charge for charge in basis.charges[-1])
    mirror = tuple(most - m for most, m in zip(full, total[::-1], strict=True))
    return ARROW_REVERSAL if counts == mirror else INFINITE_ROOTS
