"""The 15-vertex A₂⁽¹⁾ model of section 5.

Roots come as a pair of lists (μ⁽¹⁾, μ⁽²⁾), both in the convention of (5.10) and (5.11).
"""

from collections.abc import Iterator
from dataclasses import dataclass

from openvertex.algebra.arguments import integer
from openvertex.algebra.functions import Indexed, Scalar, Values, exp, sinh
from openvertex.algebra.tensors import Matrix, diagonal, matrix
from openvertex.models.base import Boundary, Rows
from openvertex.models.bethe_model import BetheModel, Chain, Roots
from openvertex.models.boundaries import XiBoundary
from openvertex.models.scattering import q_ratio, scattering

#: The value of l that stands for the family of diagonal boundaries missing from (5.4).
MIDDLE = "middle"


@dataclass(frozen=True)
class A21Boundary(XiBoundary):
    """The diagonal boundary (5.4), which treats states 1 … l alike, and the others alike."""

    #: 1, 2 or 3; the subclass has the text MIDDLE.
    l: Scalar

    def _K(self, u: Scalar) -> Rows:
        first, rest = self._weight(-u), self._weight(u)
        return diagonal(*(first if a <= self.l else rest for a in (1, 2, 3)))

    def _weight(self, x: Scalar) -> Scalar:
        return self.sinh_xi(x) * exp(-x)

    def right_factor(self, term: int, u: Scalar) -> Scalar:
        """What this boundary, on the right, gives to α, β or γ: term 1, 2 or 3 of (5.5)."""
        return self._weight(-u if term <= self.l else u + self.l * self.model.lam)

    def left_factor(self, term: int, u: Scalar) -> Scalar:
        """What this boundary, on the left, gives to α, β or γ."""
        lam, eta = self.model.lam, self.model.eta
        return self._weight(u + self.l * lam - eta if term <= self.l else -u - eta)

    @property
    def nodes(self) -> set[int]:
        """The U_q(su(2))'s that this boundary keeps.

        Node 1 mixes the states 1 and 2, node 2 the states 2 and 3, and node 0 the states 3 and 1.
        """
        if self.l == 3 or self.limit == 1:
            return {1, 2}
        return {3 - self.l, 0} if self.limit else {3 - self.l}


@dataclass(frozen=True)
class A21MiddleBoundary(A21Boundary):
    """The diagonal boundary (5.b), which treats the states 1 and 3 alike, up to a gauge factor."""

    def _K(self, u: Scalar) -> Rows:
        return diagonal(self._weight(-u), self._weight(u), self._weight(-u) * exp(-4 * u))

    def right_factor(self, term: int, u: Scalar) -> Scalar:
        return self._K(u if term == 1 else u + self.model.lam)[term - 1][term - 1]

    def left_factor(self, term: int, u: Scalar) -> Scalar:
        lam = self.model.lam
        if term == 3:
            return self._K(-u - self.model.eta)[2][2]
        return exp(2 * lam) * self._K(-u - lam / 2)[term - 1][term - 1]

    @property
    def nodes(self) -> set[int]:
        return {0: {0}, 1: {0, 1}, -1: {0, 2}}[self.limit]


class A21(BetheModel[A21Boundary]):
    """The A₂⁽¹⁾ model (5.1). A sector is a pair: (edges not in state 1, edges in state 3).

    Args:
        lam: The parameter λ: a number, or a SymPy symbol.

    >>> model = ov.A21(0.4 + 0.3j)
    >>> strip = ov.Strip(model, 4, model.boundary(xi=0.9, l=1), model.boundary(xi=-0.2, l=2))
    >>> states = ov.bethe_states(strip.transfer(0.25, sector=(2, 1)))
    >>> len(states), [len(level) for level in states[0].roots]
    (12, [2, 1])
    """

    charges = ((0, 0), (1, 0), (1, 1))
    root_symbols = (Indexed(r"\mu^{(1)}", "j", "M_1"), Indexed(r"\mu^{(2)}", "j", "M_2"))

    def a(self, u: Scalar) -> Scalar:
        return sinh(u + self.lam)

    def b(self, u: Scalar) -> Scalar:
        return sinh(u)

    def c(self, u: Scalar) -> Scalar:
        return exp(u) * sinh(self.lam)

    def d(self, u: Scalar) -> Scalar:
        return exp(-u) * sinh(self.lam)

    def _R(self, u: Scalar) -> Rows:
        a, b, c, d = self.a(u), self.b(u), self.c(u), self.d(u)
        return [
            [a, 0, 0, 0, 0, 0, 0, 0, 0],
            [0, b, 0, c, 0, 0, 0, 0, 0],
            [0, 0, b, 0, 0, 0, c, 0, 0],
            [0, d, 0, b, 0, 0, 0, 0, 0],
            [0, 0, 0, 0, a, 0, 0, 0, 0],
            [0, 0, 0, 0, 0, b, 0, c, 0],
            [0, 0, d, 0, 0, 0, b, 0, 0],
            [0, 0, 0, 0, 0, d, 0, b, 0],
            [0, 0, 0, 0, 0, 0, 0, 0, a],
        ]

    def rho(self, u: Scalar) -> Scalar:
        return sinh(self.lam + u) * sinh(self.lam - u)

    @property
    def eta(self) -> Scalar:
        return 3 * self.lam / 2

    @property
    def M(self) -> Matrix:
        return matrix(diagonal(exp(2 * self.lam), 1, exp(-2 * self.lam)))

    def f(self, u: Scalar) -> Scalar:
        """The scalar (5.3) in the weak crossing relation (5.2)."""
        lam = self.lam
        return sinh(u) * sinh(u + 3 * lam) / (sinh(u + 2 * lam) * sinh(u + 4 * lam))

    def boundary(
        self, xi: Scalar = None, l: int | str | None = None, *, K: Matrix = None, check: bool = True
    ) -> Boundary:
        """The boundary K(u, ξ, l) of (5.4). Any two boundaries can be paired.

        Args:
            xi: ξ. At ±inf, and whenever |Re ξ| > 100, K is divided by sinh ξ and is the limit.
            l: 1, 2 or 3; or "middle" for the diagonal solution that (5.4) misses,
                diag(sinh(ξ − u) eᵘ, sinh(ξ + u) e⁻ᵘ, sinh(ξ − u) e⁻³ᵘ).
            K, check: Your own K⁻ in place of these, as for `Model.boundary`.
        """
        if K is not None:
            return self.examiner.own_boundary(self, K, check, {"xi": xi, "l": l})
        if l is None:
            raise TypeError(f"an A21 boundary needs l as well as xi: 1, 2, 3 or {MIDDLE!r}")
        if not isinstance(l, str):
            return A21Boundary(self, xi, integer(l, "l", 1, 3))
        if l != MIDDLE:
            raise ValueError(f"l must be the integer 1, 2 or 3, or {MIDDLE!r}, not the text {l!r}")
        return A21MiddleBoundary(self, xi, l)

    def ends(self, term: int, u: Scalar, chain: Chain[A21Boundary]) -> Scalar:
        """α(u), β(u) or γ(u), for term 1, 2 or 3: (5.12)–(5.14), and the mixed pairs too."""
        return chain.left.left_factor(term, u) * chain.right.right_factor(term, u)

    def A(self, u: Scalar, first: Values) -> Scalar:
        """Equation (5.6). The eigenvalue of t_D(u) is A(u/2)."""
        return q_ratio(u - self.lam / 2, u + self.lam / 2, first)

    def B(self, u: Scalar, first: Values) -> Scalar:
        """Equation (5.7)."""
        return q_ratio(u + 3 * self.lam / 2, u + self.lam / 2, first)

    def C(self, u: Scalar, second: Values) -> Scalar:
        """Equation (5.8), corrected."""
        return q_ratio(u, u + self.lam, second)

    def D(self, u: Scalar, second: Values) -> Scalar:
        """Equation (5.9), corrected."""
        return q_ratio(u + 2 * self.lam, u + self.lam, second)

    def eigenvalue_terms(
        self, u: Scalar, roots: Roots, chain: Chain[A21Boundary]
    ) -> Iterator[Scalar]:
        """The three terms of (5.5)."""
        lam, (first, second) = self.lam, self.levels(roots)
        outer = sinh(2 * u + 3 * lam) / sinh(2 * u + lam)
        yield self.ends(1, u, chain) * outer * chain.bulk(self.a, u) * self.A(u, first)
        inner = sinh(2 * u) / sinh(2 * u + 2 * lam) * chain.bulk(self.b, u)
        yield self.ends(2, u, chain) * outer * inner * self.B(u, first) * self.C(u, second)
        yield self.ends(3, u, chain) * inner * self.D(u, second)

    def boundary_factor(self, root: Scalar, chain: Chain[A21Boundary]) -> Scalar:
        """The ratio α/β in (5.10)."""
        return self.ends(1, root - self.lam / 2, chain) / self.ends(2, root - self.lam / 2, chain)

    def bethe_equation(
        self, root: Scalar, others: Values, chain: Chain[A21Boundary], second: Values = ()
    ) -> tuple[Scalar, Scalar]:
        """Equation (5.10), for a root of the first level."""
        lam = self.lam
        return (
            self.boundary_factor(root, chain) * scattering(root, chain.omega, lam / 2),
            scattering(root, others, lam) * scattering(root, second, -lam / 2),
        )

    def nested_equation(
        self, root: Scalar, others: Values, chain: Chain[A21Boundary], first: Values
    ) -> tuple[Scalar, Scalar]:
        """Equation (5.11), corrected, for a root of the second level."""
        lam = self.lam
        return (
            self.ends(2, root - lam, chain) / self.ends(3, root - lam, chain),
            scattering(root, others, lam) * scattering(root, first, -lam / 2),
        )

    def level_equation(
        self, level: int, root: Scalar, others: Values, chain: Chain[A21Boundary], *rest: Values
    ) -> tuple[Scalar, Scalar]:
        equation = self.bethe_equation if level == 1 else self.nested_equation
        return equation(root, others, chain, *rest)

    def has_quantum_group(self, left: A21Boundary, right: A21Boundary) -> bool:
        return bool(left.nodes & right.nodes)
