"""A strip of the lattice between two boundaries, and the operators on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle, islice
from typing import Literal, TypeVar

import numpy as np

from openvertex.algebra.arguments import integer, number, numbers
from openvertex.algebra.functions import Scalar
from openvertex.algebra.limits import NEAR, Approach
from openvertex.algebra.tensors import permutation
from openvertex.engine.basis import Basis
from openvertex.engine.gates import Product, Sum, Trace
from openvertex.engine.operator import Operator
from openvertex.models.base import Boundary, VertexModel, require_boundary, require_model
from openvertex.models.bethe_model import Chain
from openvertex.models.closed_form import lifted
from openvertex.strips.circuits import brick_wall, chain, double_row, single_row
from openvertex.strips.local_weights import hamiltonian_terms, lattice_weights, numeric

Sector = int | Sequence[int] | None
Omega = Sequence[complex] | np.ndarray | None
Name = TypeVar("Name")


def alternating(u: Scalar, width: int) -> list[Scalar]:
    """The inhomogeneities u, −u, u, … of (2.22)."""
    return list(islice(cycle((u, -u)), width))


@dataclass(frozen=True)
class Source:
    """What an operator of a strip was made from. `omega=None` stands for ω = 0."""

    strip: Strip
    kind: Literal["sklyanin", "transfer", "hamiltonian", "row"]
    u: complex | None
    omega: tuple[complex, ...] | None
    basis: Basis

    def chain(self, approach: Approach = NEAR) -> Chain:
        """The walls and the inhomogeneities, as FLINT numbers at the current precision."""
        from flint import acb

        strip = self.strip
        moved = self.u if self.kind == "transfer" else None
        walls, u = lifted([strip.left, strip.right], approach, moved)
        if self.kind == "transfer":
            return Chain(alternating(u / 2, strip.width), *walls)
        omega = self.omega or (0.0,) * strip.width
        precise = {w: acb(w) for w in set(omega)}
        return Chain([precise[w] for w in omega], *walls)

    def energy(self, strip_energy: Scalar, chain: Chain) -> Scalar:
        """The eigenvalue of the operator, if it is a Hamiltonian, from that of (2.20)."""
        return strip_energy

    def reported(self, roots: list[Scalar], chain: Chain) -> list[Scalar]:
        """The Bethe roots as a reader gets them."""
        return roots

    def __str__(self) -> str:
        at = "" if self.u is None else f" at u = {self.u}"
        sector = "" if self.basis.total is None else f", sector {_shown(self.basis.total)}"
        return f"{self.kind}{at} of {self.strip.model!r}, width {self.strip.width}{sector}"


@dataclass(frozen=True, init=False)
class Strip:
    """Some columns of a vertex model, between two walls.

    Each operator acts in the whole space, in `np.kron` order with site 1 first, or in one
    `sector`, whose states keep that order. A sector is the number of Bethe roots: an integer, or
    a tuple for a model with several levels of roots. Where a weight is 0/0 its limit is taken,
    first in u, and only a true pole is refused.

    Args:
        model: The vertex model.
        width: The number N of sites, at least 2.
        left: The boundary at site 1, which gives K⁺.
        right: The boundary at site N, which gives K⁻; by default the same as the left.

    >>> model = ov.SixVertex(0.4)
    >>> ov.Strip(model, 4, model.boundary(xi=0.9)).transfer(0.3, sector=2).shape
    (6, 6)
    """

    model: VertexModel
    width: int
    left: Boundary
    right: Boundary

    def __init__(
        self, model: VertexModel, width: int, left: Boundary, right: Boundary | None = None
    ) -> None:
        right = left if right is None else right
        require_model(model)
        width = integer(width, "width", 2)
        require_boundary(left, "left", model)
        require_boundary(right, "right", model)
        vars(self).update(model=model, width=width, left=left, right=right)

    @classmethod
    def for_each_pair(
        cls, model: VertexModel, width: int, walls: Mapping[Name, Boundary]
    ) -> dict[tuple[Name, Name], Strip]:
        """The strips of one `model` and `width` between all named `walls`, by pairs of names."""
        if not isinstance(walls, Mapping):
            raise TypeError(f"walls must be a dict from names to boundaries, not {walls!r}")
        return {(a, b): cls(model, width, walls[a], walls[b]) for a in walls for b in walls}

    def sklyanin(self, u: complex, omega: Omega = None, sector: Sector = None) -> Operator:
        """Sklyanin's transfer matrix t(u, ω) = tr K⁺ T K⁻ T̃ of (2.16).

        Args:
            u, sector: As for `transfer`.
            omega: One inhomogeneity for each site; by default they are zero.
        """
        u, omega, basis = number(u, "u"), self._omega(omega), self._basis(sector)
        ends = _weights(self.right.K_minus, u, "K⁻"), _weights(self.left.K_plus, u, "K⁺")
        rows = self._row(u, omega, -1), self._row(u, omega, +1)
        recipe = partial(double_row, self.width, *rows, *ends)
        return Operator(Trace(basis, recipe), Source(self, "sklyanin", u, omega, basis))

    def row_to_row(self, u: complex, omega: Omega = None, sector: Sector = None) -> Operator:
        """The periodic transfer matrix τ(u, ω) = tr T of (2.5); the boundaries play no part.

        Args:
            u, omega, sector: As for `sklyanin`.
        """
        u, omega, basis = number(u, "u"), self._omega(omega), self._basis(sector, walls=False)
        recipe = partial(single_row, self.width, self._row(u, omega, +1), self._swap)
        return Operator(Trace(basis, recipe), Source(self, "row", u, omega, basis))

    def transfer(self, u: complex, sector: Sector = None) -> Operator:
        """The diagonal-to-diagonal transfer matrix t_D(u), normalised as in (2.24).

        It is built from the vertex weights as a brick wall E·O. The layer O has the gate R(u)P
        on the sites (1, 2), (3, 4), … and E has it on (2, 3), (4, 5), …. The weights l(u/2) and
        r(u/2) of (2.23) act on sites 1 and N, each in the layer that leaves its site free.

        Args:
            u: The spectral parameter, real or complex.
            sector: The number of Bethe roots, or None for the whole space.
        """
        u, basis = number(u, "u"), self._basis(sector)
        bulk, left, right = lattice_weights(self.model, self.left, self.right, u)
        recipe = partial(brick_wall, self.width, bulk @ self._swap, left, right)
        return Operator(Product(basis, recipe), Source(self, "transfer", u, None, basis))

    def hamiltonian(self, sector: Sector = None) -> Operator:
        """The open chain (2.20), corrected, with its constants and in the site order of t.

        With h = R′(0)P and ρ(0)^{1/2} = R₁₁¹¹(0)::

            H = Σ h_{k,k+1} + ½ ρ(0)^{1/2} K⁻_N(0)⁻¹ K⁻_N′(0) + tr₀ K⁺₀(0) h₀₁ / tr K⁺(0)
              = ½ ρ(0)^{1/2} [t(0)⁻¹ t′(0) − tr K⁺′(0) / tr K⁺(0)]   at ω = 0.

        Args:
            sector: As for `transfer`.
        """
        basis = self._basis(sector)
        recipe = partial(chain, self.width, *hamiltonian_terms(self.left, self.right))
        source = Source(self, "hamiltonian", None, None, basis)
        return Operator(Sum(basis, recipe), source, lowest=True)

    @property
    def _swap(self) -> np.ndarray:
        return permutation(self.model.states)

    def _omega(self, omega: Omega) -> tuple[complex, ...] | None:
        return None if omega is None else tuple(numbers(omega, "omega", self.width))

    def _row(self, u: complex, omega: tuple[complex, ...] | None, sign: int) -> list[np.ndarray]:
        """The gates G(u ± ωᵢ), to be repeated along the row; equal ones are evaluated once."""
        shifts = omega or (0.0,)
        gates = {w: _weights(self.model.R, u + sign * w, "R") @ self._swap for w in set(shifts)}
        return [gates[w] for w in shifts]

    def _basis(self, sector: Sector, walls: bool = True) -> Basis:
        if self.model.is_symbolic:
            raise TypeError(
                "the operators of a strip are numerical, but the model has a symbolic parameter; "
                "give it a number"
            )
        charges = self.model.charges
        if sector is None:
            return Basis(charges or ((),) * self.model.states, self.width, None)
        if charges is None:
            raise ValueError(
                "sector must be None: the vertices of this model do not conserve arrows, so its "
                "operators mix all sectors"
            )
        for name, edge in ("left", self.left), ("right", self.right):
            if walls and not edge.is_diagonal:
                raise ValueError(
                    f"sector must be None: the K-matrix of the {name} boundary is not diagonal, so "
                    "it creates and absorbs arrows and mixes all sectors"
                )
        basis = Basis(charges, self.width, _total(sector, charges, self.width))
        if basis.is_empty:
            raise ValueError(
                f"sector {sector} holds no state: no {self.width} edges with the charges "
                f"{', '.join(map(_shown, charges))} add up to it"
            )
        return basis


def _total(sector: Sector, charges: tuple[tuple[int, ...], ...], width: int) -> tuple[int, ...]:
    columns = list(zip(*charges, strict=True))
    parts = list(sector) if np.ndim(sector) == 1 else [sector]  # type: ignore[arg-type]
    if len(parts) != len(columns):
        wanted = "one integer" if len(columns) == 1 else f"a tuple of {len(columns)} integers"
        raise ValueError(f"sector must be {wanted} for this model, or None; got {sector!r}")
    return tuple(
        integer(part, "sector", width * min(column), width * max(column))
        for part, column in zip(parts, columns, strict=True)
    )


def _shown(charge: tuple[int, ...]) -> str:
    return str(charge[0] if len(charge) == 1 else charge)


def _weights(function: Callable[[complex], np.ndarray], u: complex, name: str) -> np.ndarray:
    return numeric(function(u), f"{name} at u = {u}")
