"""The six-vertex model of section 3.

Roots are those of (3.10), after the shift by λ/2 that makes the equations symmetric.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from openvertex.algebra.arguments import parameter
from openvertex.algebra.functions import (
    Indexed,
    Scalar,
    Values,
    exp,
    is_precise,
    product,
    sinh,
    sqrt,
)
from openvertex.algebra.tensors import Matrix, diagonal
from openvertex.models.base import Boundary, Rows
from openvertex.models.bethe_model import BetheModel, Chain
from openvertex.models.boundaries import XI_LIMIT, XiBoundary
from openvertex.models.scattering import q_ratio, scattering


@dataclass(frozen=True)
class SixVertexBoundary(XiBoundary):
    """The diagonal boundary (3.3) of the six-vertex model."""

    def _K(self, u: Scalar) -> Rows:
        return diagonal(self.sinh_xi(u), self.sinh_xi(-u))


@dataclass(frozen=True)
class NonDiagonalBoundary(XiBoundary):
    """The boundary (3.3) with the further entries K₁₂ = μ sinh 2u and K₂₁ = ν sinh 2u."""

    mu: Scalar
    nu: Scalar

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.limit:
            raise ValueError(
                f"xi must have a real part within ±{XI_LIMIT} when mu or nu is given; "
                "at xi = ±inf the boundary is diagonal, so leave them out"
            )

    @property
    def is_diagonal(self) -> bool:
        return False

    def _K(self, u: Scalar) -> Rows:
        flip = sinh(2 * u)
        return [[self.sinh_xi(u), self.mu * flip], [self.nu * flip, self.sinh_xi(-u)]]


class SixVertex(BetheModel[XiBoundary]):
    """The six-vertex model (3.1), whose spin chain is the XXZ chain with Δ = cosh λ.

    Args:
        lam: The parameter λ: a number, or a SymPy symbol.

    >>> ov.SixVertex(0.5).R(0.2).round(3)
    array([[0.759, 0.   , 0.   , 0.   ],
           [0.   , 0.201, 0.521, 0.   ],
           [0.   , 0.521, 0.201, 0.   ],
           [0.   , 0.   , 0.   , 0.759]])
    """

    charges = ((0,), (1,))
    crossing_sign = -1
    singular_hint = "for the Heisenberg chain, with Δ = ±1, use xxz_chain(width, delta)"

    def a(self, u: Scalar) -> Scalar:
        return sinh(u + self.lam)

    def b(self, u: Scalar) -> Scalar:
        return sinh(u)

    def c(self, u: Scalar) -> Scalar:
        return sinh(self.lam)

    def _R(self, u: Scalar) -> Rows:
        a, b, c = self.a(u), self.b(u), self.c(u)
        return [[a, 0, 0, 0], [0, b, c, 0], [0, c, b, 0], [0, 0, 0, a]]

    def rho(self, u: Scalar) -> Scalar:
        return sinh(self.lam + u) * sinh(self.lam - u)

    @property
    def eta(self) -> Scalar:
        return self.lam

    @property
    def V(self) -> Matrix:
        return self._constant([[0, 1], [-1, 0]])

    def boundary(
        self,
        xi: Scalar = None,
        mu: Scalar = 0,
        nu: Scalar = 0,
        *,
        K: Matrix = None,
        check: bool = True,
    ) -> Boundary:
        """The boundary K(u, ξ) = diag(sinh(ξ + u), sinh(ξ − u)) of (3.3).

        Args:
            xi: ξ. At ±inf, and whenever |Re ξ| > 100, K is divided by sinh ξ and is the limit.
            mu, nu: They add K₁₂ = μ sinh 2u and K₂₁ = ν sinh 2u, which turn arrows round.
            K, check: Your own K⁻ in place of these, as for `Model.boundary`.
        """
        mu, nu = (
            parameter(mu, "mu", exact=self.is_symbolic),
            parameter(nu, "nu", exact=self.is_symbolic),
        )
        if K is not None:
            return self.examiner.own_boundary(
                self, K, check, {"xi": xi, "mu": mu or None, "nu": nu or None}
            )
        return NonDiagonalBoundary(self, xi, mu, nu) if mu or nu else SixVertexBoundary(self, xi)

    def _symbolic_wall(self, xi: Scalar) -> Boundary:
        return self.boundary(xi)

    def solution(self, left: Boundary, right: Boundary) -> BetheModel[XiBoundary]:
        plain = super().solution(left, right)
        return plain if left.is_diagonal and right.is_diagonal else InhomogeneousSixVertex(self.lam)

    def alpha(self, u: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        """The value (3.9) of 𝒜(u) on the reference state."""
        return chain.right.sinh_xi(u) * chain.bulk(self.a, u)

    def delta(self, u: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        """The value (3.9) of 𝒟̃(u) on the reference state."""
        return chain.right.sinh_xi(-u - self.lam) * sinh(2 * u) * chain.bulk(self.b, u)

    def A(self, u: Scalar, roots: Values) -> Scalar:
        """The product (3.12). The eigenvalue of t_D(u) is A(u/2)."""
        return q_ratio(u - self.lam / 2, u + self.lam / 2, roots)

    def B(self, u: Scalar, roots: Values) -> Scalar:
        """The product in the second term of (3.7)."""
        return q_ratio(u + 3 * self.lam / 2, u + self.lam / 2, roots)

    def eigenvalue_terms(
        self, u: Scalar, roots: Values, chain: Chain[XiBoundary]
    ) -> Iterator[Scalar]:
        """The two terms of (3.7)."""
        lam, left = self.lam, chain.left.sinh_xi
        first = left(-u) * sinh(2 * u + 2 * lam) / sinh(2 * u + lam)
        yield self.alpha(u, chain) * first * self.A(u, roots)
        yield self.delta(u, chain) * left(u + lam) / sinh(2 * u + lam) * self.B(u, roots)

    def boundary_factor(self, root: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        """The factor in braces in (3.10)."""
        half, left, right = self.lam / 2, chain.left.sinh_xi, chain.right.sinh_xi
        return left(half - root) * right(root - half) / (left(half + root) * right(-root - half))

    def bethe_equation(
        self, root: Scalar, others: Values, chain: Chain[XiBoundary]
    ) -> tuple[Scalar, Scalar]:
        """Equation (3.10)."""
        sites = scattering(root, chain.omega, self.lam / 2)
        return self.boundary_factor(root, chain) * sites, scattering(root, others, self.lam)

    def has_quantum_group(self, left: XiBoundary, right: XiBoundary) -> bool:
        return left.limit == right.limit != 0


class InhomogeneousSixVertex(SixVertex):
    """The formulas that solve the six-vertex model when a boundary is not diagonal (section 8).

    There is no reference state. The eigenvalues obey the inhomogeneous T–Q relation of Cao, Yang,
    Shi and Wang (arXiv:1307.2023), written here so that it becomes (3.7) when μ = ν = 0.
    """

    root_symbols = (Indexed("u", "j", "N"),)

    def solution(self, left: Boundary, right: Boundary) -> BetheModel[XiBoundary]:
        return self

    def s(self, edge: XiBoundary) -> Scalar:
        """The root of s (s + e^ξ) = μν that vanishes with μν."""
        if not isinstance(edge, NonDiagonalBoundary):
            return 0
        small = edge.mu * edge.nu * exp(-edge.xi)
        return 2 * small / (1 + sqrt(1 + 4 * small * exp(-edge.xi)))

    def F(self, u: Scalar, edge: XiBoundary) -> Scalar:
        """The factor of det K(u) = F(u) F(−u) that takes the place of sinh(ξ + u)."""
        return exp(u) * edge.sinh_xi(u) + self.s(edge) * sinh(2 * u)

    def kappa(self, chain: Chain[XiBoundary]) -> Scalar:
        """The strength κ of the third term, which the growth of t(u) as u → ∞ fixes."""
        ends = chain.left, chain.right
        s = [self.s(edge) for edge in ends]
        # At ξ = ±∞, K has been divided by sinh ξ, which turns e^ξ into 2 or 0.
        p = [x + (1 + e.limit if e.limit else exp(e.xi)) for x, e in zip(s, ends, strict=True)]
        (mu_plus, nu_plus), (mu_minus, nu_minus) = map(_flips, ends)
        twist = exp((_count(chain.omega) + 1) * self.lam)
        return s[0] * p[1] / twist + s[1] * p[0] * twist - mu_plus * mu_minus - nu_plus * nu_minus

    def Q(self, u: Scalar, roots: Values) -> Scalar:
        return product(lambda x: sinh(u + x) * sinh(u - x), roots)

    def eigenvalue_terms(
        self, u: Scalar, roots: Values, chain: Chain[XiBoundary]
    ) -> Iterator[Scalar]:
        """The terms of the T–Q relation: three, or two if κ = 0."""
        lam, a, b = self.lam, chain.bulk(self.a, u), chain.bulk(self.b, u)
        down, middle, up = sinh(2 * u), sinh(2 * u + lam), sinh(2 * u + 2 * lam)
        yield self._ends(u, chain) * up / middle * a * self.A(u, roots)
        yield self._ends(-u - lam, chain) * down / middle * b * self.B(u, roots)
        kappa = self.kappa(chain)
        if not (kappa.is_zero() if is_precise(kappa) else kappa == 0):
            yield kappa * down * up * a * b / self.Q(u + lam / 2, roots)

    def _ends(self, u: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        return self.F(u, chain.right) * self.F(-u, chain.left)

    def boundary_factor(self, root: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        return self._ends(root - self.lam / 2, chain) / self._ends(-root - self.lam / 2, chain)

    def bethe_equation(
        self, root: Scalar, others: Values, chain: Chain[XiBoundary]
    ) -> tuple[Scalar, Scalar]:
        """Equation (3.10), with one more term on the right."""
        lam = self.lam
        top = self.kappa(chain) * sinh(2 * root) * chain.bulk(self.a, root - lam / 2)
        bottom = sinh(lam) * self._ends(-root - lam / 2, chain) * self.Q(root - lam, others)
        lhs = self.boundary_factor(root, chain) * scattering(root, chain.omega, lam / 2)
        return lhs, scattering(root, others, lam) + top / bottom


def _count(values: Values) -> Scalar:
    if not isinstance(values, Indexed):
        return len(list(values))
    import sympy

    return sympy.Symbol(values.count)


def _flips(edge: Boundary) -> tuple[Scalar, Scalar]:
    return (edge.mu, edge.nu) if isinstance(edge, NonDiagonalBoundary) else (0, 0)
