"""The Zamolodchikov–Fateev 19-vertex model of section 4. Roots are those of (4.12)."""

from collections.abc import Iterator
from dataclasses import dataclass

from openvertex.algebra.functions import Scalar, Values, exp, sinh, sqrt
from openvertex.algebra.tensors import Matrix, diagonal
from openvertex.models.base import Boundary, Rows
from openvertex.models.bethe_model import BetheModel, Chain
from openvertex.models.boundaries import XiBoundary
from openvertex.models.scattering import q_ratio, scattering


@dataclass(frozen=True)
class ZamolodchikovFateevBoundary(XiBoundary):
    """The diagonal boundary (4.2) of the Zamolodchikov–Fateev model."""

    def sinh_xi(self, x: Scalar) -> Scalar:
        """sinh(ξ + x). At ξ = ±∞ it is first divided by sinh(ξ − λ/2), so that K(0) = 1."""
        return exp(self.limit * (x + self.model.lam / 2)) if self.limit else sinh(self.xi + x)

    def _K(self, u: Scalar) -> Rows:
        lam, s = self.model.lam, self.sinh_xi
        return diagonal(s(u) * s(u - lam), s(-u) * s(u - lam), s(-u) * s(-u - lam))

    def _sigma_K(self, u: Scalar, sign: int = 1) -> Rows:
        half = self.model.lam / 2
        return diagonal(sign * self.sinh_xi(u - half), sign * self.sinh_xi(-u - half))

    def sigma_K_minus(self, u: Scalar) -> Matrix:
        """The K⁻ of the auxiliary transfer matrix (4.3): the six-vertex K(u, ξ − λ/2) of (3.3)."""
        return self._evaluated("sigma_K_minus", type(self)._sigma_K, u)

    def sigma_K_plus(self, u: Scalar) -> Matrix:
        """The K⁺ of (4.3). It is K(u + λ, −ξ + λ/2), which differs from (2.13) by a sign."""
        return self._evaluated("sigma_K_plus", lambda e, x: e._sigma_K(-x - e.model.lam, -1), u)


class ZamolodchikovFateev(BetheModel[XiBoundary]):
    """The Zamolodchikov–Fateev model (4.1), whose spin chain is the integrable spin-1 XXZ chain.

    A sector counts each empty edge once and each down arrow twice, so it runs from 0 to 2N.

    Args:
        lam: The parameter λ: a number, or a SymPy symbol.

    >>> model = ov.ZamolodchikovFateev(0.4 + 0.3j)
    >>> strip = ov.Strip(model, 3, left=model.boundary(xi=0.9), right=model.boundary(xi=-0.2))
    >>> states = ov.bethe_states(strip.transfer(0.25, sector=4))
    >>> len(states), len(states[0].roots)
    (6, 4)
    """

    charges = ((0,), (1,), (2,))

    def a(self, u: Scalar) -> Scalar:
        return sinh(u + 2 * self.lam) * sinh(u + self.lam)

    def b(self, u: Scalar) -> Scalar:
        return sinh(u) * sinh(u + self.lam)

    def c(self, u: Scalar) -> Scalar:
        return sinh(u) * sinh(u - self.lam)

    def d(self, u: Scalar) -> Scalar:
        return sinh(2 * self.lam) * sinh(u + self.lam)

    def e(self, u: Scalar) -> Scalar:
        return sinh(u) * sinh(2 * self.lam)

    def f(self, u: Scalar) -> Scalar:
        return sinh(self.lam) * sinh(2 * self.lam)

    def g(self, u: Scalar) -> Scalar:
        return self.b(u) + self.f(u)

    def _R(self, u: Scalar) -> Rows:
        a, b, c, d, e, f, g = (getattr(self, name)(u) for name in "abcdefg")
        return [
            [a, 0, 0, 0, 0, 0, 0, 0, 0],
            [0, b, 0, d, 0, 0, 0, 0, 0],
            [0, 0, c, 0, e, 0, f, 0, 0],
            [0, d, 0, b, 0, 0, 0, 0, 0],
            [0, 0, e, 0, g, 0, e, 0, 0],
            [0, 0, 0, 0, 0, b, 0, d, 0],
            [0, 0, f, 0, e, 0, c, 0, 0],
            [0, 0, 0, 0, 0, d, 0, b, 0],
            [0, 0, 0, 0, 0, 0, 0, 0, a],
        ]

    def rho(self, u: Scalar) -> Scalar:
        lam = self.lam
        return sinh(u + lam) * sinh(u - lam) * sinh(u + 2 * lam) * sinh(u - 2 * lam)

    @property
    def eta(self) -> Scalar:
        return self.lam

    @property
    def V(self) -> Matrix:
        return self._constant([[0, 0, 1], [0, -1, 0], [1, 0, 0]])

    def boundary(self, xi: Scalar = None, *, K: Matrix = None, check: bool = True) -> Boundary:
        """The boundary K(u, ξ) of (4.2).

        Args:
            xi: ξ. At ±inf, and whenever |Re ξ| > 100, K is the limit diag(e^{±2u}, 1, e^{∓2u}).
            K, check: Your own K⁻ in place of this, as for `Model.boundary`.
        """
        if K is not None:
            return self.examiner.own_boundary(self, K, check, {"xi": xi})
        return ZamolodchikovFateevBoundary(self, xi)

    def _symbolic_wall(self, xi: Scalar) -> Boundary:
        return self.boundary(xi)

    def a_bar(self, u: Scalar) -> Scalar:
        return sinh(u + 3 * self.lam / 2)

    def b_bar(self, u: Scalar) -> Scalar:
        return sinh(u + self.lam / 2)

    def c_bar(self, u: Scalar) -> Scalar:
        return sinh(u - self.lam / 2)

    def d_bar(self, u: Scalar) -> Scalar:
        return sqrt(sinh(self.lam) * sinh(2 * self.lam))

    def e_bar(self, u: Scalar) -> Scalar:
        return sinh(u + 2 * self.lam) * sinh(u - self.lam)

    def _sigma_R(self, u: Scalar) -> Rows:
        a, b, c, d = self.a_bar(u), self.b_bar(u), self.c_bar(u), self.d_bar(u)
        return [
            [a, 0, 0, 0, 0, 0],
            [0, b, 0, d, 0, 0],
            [0, 0, c, 0, d, 0],
            [0, d, 0, c, 0, 0],
            [0, 0, d, 0, b, 0],
            [0, 0, 0, 0, 0, a],
        ]

    def sigma_R(self, u: Scalar) -> Matrix:
        """The 6 × 6 matrix (4.4), for a spin ½ in the first space and a spin 1 in the second."""
        return self._evaluated("sigma_R", type(self)._sigma_R, u)

    def alpha(self, u: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        """Equation (4.6)."""
        return -chain.right.sinh_xi(u - self.lam / 2) * chain.left.sinh_xi(-u - self.lam / 2)

    def beta(self, u: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        """Equation (4.7)."""
        return -chain.right.sinh_xi(-u - 3 * self.lam / 2) * chain.left.sinh_xi(u + self.lam / 2)

    def A(self, u: Scalar, roots: Values) -> Scalar:
        """Equation (4.8)."""
        return q_ratio(u - self.lam / 2, u + self.lam / 2, roots)

    def B(self, u: Scalar, roots: Values) -> Scalar:
        """Equation (4.9)."""
        return q_ratio(u + 3 * self.lam / 2, u + self.lam / 2, roots)

    def sigma_terms(self, u: Scalar, roots: Values, chain: Chain[XiBoundary]) -> Iterator[Scalar]:
        """The two terms of (4.5), the eigenvalue of the auxiliary transfer matrix."""
        first = self.alpha(u, chain) * sinh(2 * u + 2 * self.lam) / sinh(2 * u + self.lam)
        yield first * chain.bulk(self.a_bar, u) * self.A(u, roots)
        second = self.beta(u, chain) * sinh(2 * u) / sinh(2 * u + self.lam)
        yield second * chain.bulk(self.c_bar, u) * self.B(u, roots)

    def gamma(self, u: Scalar) -> Scalar:
        """The factor γ(u) of (4.11)."""
        return sinh(2 * u) * sinh(2 * u + 2 * self.lam) / sinh(2 * u + self.lam) ** 2

    def delta(self, u: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        """The term δ(u) of (4.11), corrected."""
        lam = self.lam
        ends = self.alpha(u + lam / 2, chain) * self.beta(u - lam / 2, chain)
        factor = sinh(2 * u + 3 * lam) * sinh(2 * u - lam) / sinh(2 * u + lam) ** 2
        return -ends * factor * chain.bulk(self.e_bar, u)

    def eigenvalue_terms(
        self, u: Scalar, roots: Values, chain: Chain[XiBoundary]
    ) -> Iterator[Scalar]:
        """The three terms that remain when (4.10) is multiplied out: δ cancels the fourth."""
        lam = self.lam
        down, up = u - lam / 2, u + lam / 2
        first = self.alpha(down, chain) * self.A(down, roots)
        factor = sinh(2 * u + 3 * lam) / sinh(2 * u + lam) * chain.bulk(self.a, u)
        yield factor * first * self.alpha(up, chain) * self.A(up, roots)
        last = self.beta(up, chain) * self.B(up, roots)
        yield chain.bulk(self.b, u) * first * last
        factor = sinh(2 * u - lam) / sinh(2 * u + lam) * chain.bulk(self.c, u)
        yield factor * self.beta(down, chain) * self.B(down, roots) * last

    def boundary_factor(self, root: Scalar, chain: Chain[XiBoundary]) -> Scalar:
        """The ratio α/β in (4.12)."""
        return self.alpha(root - self.lam / 2, chain) / self.beta(root - self.lam / 2, chain)

    def bethe_equation(
        self, root: Scalar, others: Values, chain: Chain[XiBoundary]
    ) -> tuple[Scalar, Scalar]:
        """Equation (4.12)."""
        lam, ends = self.lam, self.boundary_factor(root, chain)
        return ends * scattering(root, chain.omega, lam), scattering(root, others, lam)

    def has_quantum_group(self, left: XiBoundary, right: XiBoundary) -> bool:
        return left.limit == right.limit != 0
