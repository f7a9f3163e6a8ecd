"""The six-vertex Hamiltonian in the parameters of the XXZ chain: Δ and two boundary fields."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from openvertex.algebra.arguments import integer, number
from openvertex.algebra.functions import Scalar, principal, sinh
from openvertex.algebra.limits import NEAR, Approach, limit
from openvertex.algebra.round_numbers import ROUNDING
from openvertex.engine.basis import Basis
from openvertex.engine.gates import Sum
from openvertex.engine.operator import Operator
from openvertex.models.bethe_model import Chain
from openvertex.models.six_vertex import SixVertex, SixVertexBoundary
from openvertex.strips.circuits import chain
from openvertex.strips.local_weights import bond, left_term, numeric, right_term


@dataclass(frozen=True)
class ChainSource:
    """What an XXZ chain was made from. The strip behind it has the Hamiltonian 2H + NΔ/2."""

    delta: float
    h_left: complex
    h_right: complex
    basis: Basis

    kind: ClassVar[str] = "hamiltonian"
    u: ClassVar[None] = None

    def chain(self, approach: Approach = NEAR) -> Chain:
        """The strip's λ and ξ±, as FLINT numbers. At Δ = ±1, sinh λ is tiny but not zero."""
        from flint import acb

        delta, left, right = approach.read([self.delta, self.h_left, self.h_right])
        if abs(self.delta) == 1:  # from the critical side
            delta = self.delta * (1 - abs(delta - self.delta))
        model = SixVertex(acb(delta).acosh())
        if self.is_isotropic:
            walls = [SixVertexBoundary(model, np.inf)] * 2
        else:
            walls = [self._wall(model, -self.h_left, -left), self._wall(model, self.h_right, right)]
        return Chain([acb(0)] * self.basis.width, *walls)

    @property
    def is_isotropic(self) -> bool:
        """Whether the chain keeps SU(2): the limit of the quantum group at ξ± = ∞."""
        return abs(self.delta) == 1 and self.h_left == self.h_right == 0

    def _wall(self, model: SixVertex, field: complex, precise: Scalar) -> SixVertexBoundary:
        """The boundary with ½ sinh λ coth ξ = `field`."""
        half = sinh(model.lam) / 2
        for sign in 1, -1:
            if abs(self.delta) != 1 and abs(sign * complex(half) - field) <= ROUNDING * abs(field):
                return SixVertexBoundary(model, sign * np.inf)
        ratio = (precise + half) / (precise - half)  # e^{2ξ}; keep its logarithm off the cut
        if ratio.real < 0:
            return SixVertexBoundary(model, ((-ratio).log() + 1j * ratio.pi()) / 2)
        return SixVertexBoundary(model, ratio.log() / 2)

    def energy(self, strip_energy: Scalar, chain: Chain) -> Scalar:
        """The chain's energy, from the eigenvalue of (2.20)."""
        return strip_energy / 2 - self.basis.width * chain.model.lam.cosh() / 4

    def reported(self, roots: list[Scalar], chain: Chain) -> list[Scalar]:
        """The roots of (3.10), or at Δ = ±1 the finite ones of the rational equations."""
        if abs(self.delta) != 1:
            return roots
        gamma = sinh(chain.model.lam).imag  # γ or π − γ, where λ = iγ
        scaled = (complex((x.tanh() if self.delta > 0 else x.coth()) / gamma) for x in roots)
        finite = (principal(x) for x in scaled if abs(x) < float(gamma) ** -0.4)
        return sorted(finite, key=lambda x: (round(x.real, 9), x.imag))

    def __str__(self) -> str:
        sector = "" if self.basis.total is None else f", sector {self.basis.total[0]}"
        fields = f"h_left = {self.h_left}, h_right = {self.h_right}"
        return f"XXZ chain with Δ = {self.delta}, {fields}, width {self.basis.width}{sector}"


def xxz_chain(
    width: int, delta: float, h_left: complex = 0, h_right: complex = 0, sector: int | None = None
) -> Operator:
    """The open XXZ chain of spins ½, with no constant and no factor::

        H = Σ (SˣSˣ + SʸSʸ + Δ SᶻSᶻ) + h_left Sᶻ₁ + h_right Sᶻ_N

    The six-vertex Hamiltonian (2.20) is 2H + NΔ/2, with Δ = cosh λ, h_left = −½ sinh λ coth ξ₊
    and h_right = ½ sinh λ coth ξ₋. Bethe roots are those of (3.10). At Δ = ±1 they are those of
    its rational limit, in which each site gives ((x + i/2)/(x − i/2))².

    Args:
        width: The number N of spins, at least 2.
        delta: The anisotropy Δ, any real number.
        h_left: The field on the first spin, real or complex.
        h_right: The field on the last spin.
        sector: The number of down spins, or None for the whole space.

    Returns:
        The operator, for `eigenvalues`, `bethe_states`, `leading_state` and `excited_state`.

    >>> ov.xxz_chain(2, delta=1).eigenvalues().round(12)
    array([-0.75,  0.25,  0.25,  0.25])
    """
    width = integer(width, "width", 2)
    if isinstance(anisotropy := number(delta, "delta"), complex):
        raise ValueError(f"delta must be real, not {delta}; for a complex one use SixVertex(lam)")
    fields = number(h_left, "h_left"), number(h_right, "h_right")
    total = None if sector is None else (integer(sector, "sector", 0, width),)
    source = ChainSource(anisotropy, *fields, Basis(SixVertex.charges, width, total))

    def terms(approach: Approach) -> np.ndarray:
        pair = ChainSource(anisotropy, *fields, Basis(SixVertex.charges, 2)).chain(approach)
        shift = pair.model.lam.cosh() / 4
        left = np.kron(left_term(pair.left), np.eye(2))
        return np.array([bond(pair.model), left, right_term(pair.right)]) / 2 - _SHIFTED * shift

    middle, left, right = numeric(limit(terms), "the Hamiltonian")
    recipe = partial(chain, width, middle, left[::2, ::2], right)
    return Operator(Sum(source.basis, recipe), source, lowest=True)


#: The terms that carry a constant Δ/2 in (2.20): each bond, and the left wall.
_SHIFTED = np.array([np.eye(4), np.eye(4), np.zeros((4, 4))])
