"""The Izergin–Korepin, or A₂⁽²⁾, 19-vertex model of section 6.

Roots are those of (6.15). The formulas hold for all nine pairs of boundaries, of which the paper
treats the three that are alike on both sides.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from openvertex.algebra.arguments import integer
from openvertex.algebra.functions import Scalar, Values, cosh, exp, pi, product, sinh, times_i
from openvertex.algebra.tensors import Matrix, diagonal, matrix
from openvertex.models.base import Boundary, Rows
from openvertex.models.bethe_model import BetheModel, Chain
from openvertex.models.boundaries import SolvedBoundary


@dataclass(frozen=True)
class IzerginKorepinBoundary(SolvedBoundary):
    """K⁻ = 1 for sign 0, and Γ^± of (6.3) for sign ±1."""

    sign: int

    def psi(self, u: Scalar) -> Scalar:
        """Equation (6.4)."""
        return cosh(u / 2 - 3 * self.model.lam) + self.sign * times_i(sinh(u / 2))

    def phi(self, u: Scalar) -> Scalar:
        """Equation (6.5)."""
        return cosh(u / 2 + 3 * self.model.lam) - self.sign * times_i(sinh(u / 2))

    def _K(self, u: Scalar) -> Rows:
        if self.sign == 0:
            return diagonal(*[1 + 0 * u] * 3)  # 0 * u keeps the kind of number that u is
        return diagonal(exp(-u) * self.psi(u), self.phi(u), exp(u) * self.psi(u))

    def bethe_factor(self, root: Scalar, side: int) -> Scalar:
        """This boundary's share of the braces in (6.21), on the left (side 1) or right (side −1).

        The two shares of Γ⁺ multiply to (6.22), and those of Γ⁻ to (6.23).
        """
        if self.sign == 0:
            return 1 + 0 * root
        lam, function = self.model.lam, cosh if self.sign > 0 else sinh
        shift = lam - times_i(pi(lam)) / 2
        ratio = function((root - shift) / 2) / function((root + shift) / 2)
        return self.sign * exp(side * root) * ratio

    def generators(self, omega: Scalar) -> tuple[Matrix, Matrix, Matrix]:
        """The generators s⁺, s⁻ and k of the U_q(su(2)) that this boundary keeps, on one edge.

        For K = 1 the three states are a spin 1, with q = e^{2λ}. For Γ^± the two arrows are a
        spin ½, with q = e^{−4λ}, and the empty edge is a singlet.
        """
        lam = self.model.lam
        if self.sign == 0:
            up, twist, log_k = matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0 * lam]]), 1, lam
        else:
            up, twist, log_k = matrix([[0, 0, 1], [0, 0, 0], [0, 0, 0 * lam]]), exp(omega), -2 * lam
        return up * twist, up.T / twist, matrix(diagonal(exp(log_k), 1, exp(-log_k)))


def reference_coefficients(
    plus: Sequence[Scalar], minus: Sequence[Scalar], weights: Sequence[Scalar]
) -> Iterator[Scalar]:
    """The coefficients of the reference state's eigenvalue, (6.11).

    Args:
        plus: The diagonal of K⁺.
        minus: The diagonal of K⁻.
        weights: The weights b, c, d, ē, f̄ and ḡ.

    Returns:
        α, β and γ, one at a time.

    >>> list(ov.formulas.reference_coefficients([1, 2, 3], [1, 1, 1], [1, 2, 3, 0, 0, 0]))
    [1.0, 2.0, 3.0]
    """
    (p1, p2, p3), (m1, m2, m3) = plus, minus
    b, c, d, e, f, g = (weight**2 for weight in weights)
    yield m1 * (p1 + p2 * e / (c - b) + p3 / (c - d) * (f + g * e / (c - b)))
    yield (
        p2 * m2
        - p2 * m1 * e / (c - b)
        - p3 * m2 * g / (d - b)
        - p3 * m1 * g * e / ((c - b) * (b - d))
    )
    yield p3 * (m3 + m2 * g / (d - b) - m1 / (c - d) * (f - g * e / (b - d)))


class IzerginKorepin(BetheModel[IzerginKorepinBoundary]):
    """The Izergin–Korepin model (6.1), which lies behind the dilute O(n) loop model.

    It has three diagonal boundaries, and any two of them make a strip that `bethe_states` solves.

    Args:
        lam: The parameter λ: a number, or a SymPy symbol.

    >>> model = ov.IzerginKorepin(0.2 + 0.3j)
    >>> strip = ov.Strip(model, 3, left=model.boundary(sign=0), right=model.boundary(sign=-1))
    >>> t = strip.transfer(0.4, sector=2)
    >>> np.allclose([state.eigenvalue for state in ov.bethe_states(t)], t.eigenvalues())
    True
    """

    charges = ((0,), (1,), (2,))
    root_scale = 1

    def a(self, u: Scalar) -> Scalar:
        lam = self.lam
        return sinh(u - 3 * lam) - sinh(5 * lam) + sinh(3 * lam) + sinh(lam)

    def b(self, u: Scalar) -> Scalar:
        return sinh(u - 3 * self.lam) + sinh(3 * self.lam)

    def c(self, u: Scalar) -> Scalar:
        return sinh(u - 5 * self.lam) + sinh(self.lam)

    def d(self, u: Scalar) -> Scalar:
        return sinh(u - self.lam) + sinh(self.lam)

    def e(self, u: Scalar) -> Scalar:
        return -2 * exp(-u / 2) * sinh(2 * self.lam) * cosh(u / 2 - 3 * self.lam)

    def e_bar(self, u: Scalar) -> Scalar:
        return -2 * exp(u / 2) * sinh(2 * self.lam) * cosh(u / 2 - 3 * self.lam)

    def f(self, u: Scalar) -> Scalar:
        lam = self.lam
        return -2 * exp(-u + 2 * lam) * sinh(lam) * sinh(2 * lam) - exp(-lam) * sinh(4 * lam)

    def f_bar(self, u: Scalar) -> Scalar:
        lam = self.lam
        return 2 * exp(u - 2 * lam) * sinh(lam) * sinh(2 * lam) - exp(lam) * sinh(4 * lam)

    def g(self, u: Scalar) -> Scalar:
        return 2 * exp(-u / 2 + 2 * self.lam) * sinh(u / 2) * sinh(2 * self.lam)

    def g_bar(self, u: Scalar) -> Scalar:
        return -2 * exp(u / 2 - 2 * self.lam) * sinh(u / 2) * sinh(2 * self.lam)

    def _R(self, u: Scalar) -> Rows:
        a, b, c, d, e, f, g = (getattr(self, name)(u) for name in "abcdefg")
        E, F, G = self.e_bar(u), self.f_bar(u), self.g_bar(u)
        return [
            [c, 0, 0, 0, 0, 0, 0, 0, 0],
            [0, b, 0, e, 0, 0, 0, 0, 0],
            [0, 0, d, 0, g, 0, f, 0, 0],
            [0, E, 0, b, 0, 0, 0, 0, 0],
            [0, 0, G, 0, a, 0, g, 0, 0],
            [0, 0, 0, 0, 0, b, 0, e, 0],
            [0, 0, F, 0, G, 0, d, 0, 0],
            [0, 0, 0, 0, 0, E, 0, b, 0],
            [0, 0, 0, 0, 0, 0, 0, 0, c],
        ]

    def rho(self, u: Scalar) -> Scalar:
        lam = self.lam
        return (sinh(lam) + sinh(u - 5 * lam)) * (sinh(lam) - sinh(u + 5 * lam))

    @property
    def eta(self) -> Scalar:
        return -6 * self.lam - times_i(pi(self.lam))

    @property
    def M(self) -> Matrix:
        """Equation (6.2)."""
        return matrix(diagonal(exp(2 * self.lam), 1, exp(-2 * self.lam)))

    @property
    def V(self) -> Matrix:
        return matrix([[0, 0, -exp(-self.lam)], [0, 1, 0], [-exp(self.lam), 0, 0]])

    def boundary(
        self, sign: int | None = None, *, K: Matrix = None, check: bool = True
    ) -> Boundary:
        """One of the paper's boundaries (i)–(iii).

        Args:
            sign: 0 for K⁻ = 1, and ±1 for Γ^± of (6.3).
            K, check: Your own K⁻ in place of these, as for `Model.boundary`.
        """
        if K is not None:
            return self.examiner.own_boundary(self, K, check, {"sign": sign})
        return IzerginKorepinBoundary(self, integer(sign, "sign", -1, 1))

    def _ratio(
        self, function: Callable[[Scalar], Scalar], u: Scalar, top: int, bottom: int, roots: Values
    ) -> Scalar:
        """The product over ±uⱼ of function((u ± uⱼ)/2 + top λ)/function(… + bottom λ)."""

        def pair(x: Scalar, steps: int) -> Scalar:
            shift = steps * self.lam
            return function((u + x) / 2 + shift) * function((u - x) / 2 + shift)

        return product(lambda x: pair(x, top) / pair(x, bottom), roots)

    def A(self, u: Scalar, roots: Values) -> Scalar:
        """Equation (6.7). The eigenvalue of t_D(u) is A(u/2)."""
        return self._ratio(sinh, u, 1, -1, roots)

    def B(self, u: Scalar, roots: Values) -> Scalar:
        """Equation (6.8)."""
        return self._ratio(sinh, u, -3, -1, roots) * self._ratio(cosh, u, 0, -2, roots)

    def C(self, u: Scalar, roots: Values) -> Scalar:
        """Equation (6.9)."""
        return self._ratio(cosh, u, -4, -2, roots)

    def ends(self, u: Scalar, chain: Chain[IzerginKorepinBoundary]) -> Iterator[Scalar]:
        """α(u), β(u) and γ(u) for any pair of boundaries: (6.11), with every weight taken at u."""
        plus, minus = chain.left.K_plus(u), chain.right.K_minus(u)
        weights = self.b, self.c, self.d, self.e_bar, self.f_bar, self.g_bar
        return reference_coefficients(plus.diagonal(), minus.diagonal(), [w(u) for w in weights])

    def eigenvalue_terms(
        self, u: Scalar, roots: Values, chain: Chain[IzerginKorepinBoundary]
    ) -> Iterator[Scalar]:
        """The three terms of (6.10)."""
        parts = (self.c, self.A), (self.b, self.B), (self.d, self.C)
        for end, (weight, dressing) in zip(self.ends(u, chain), parts, strict=True):
            yield chain.bulk(weight, u) * end * dressing(u, roots)

    def boundary_factor(self, root: Scalar, chain: Chain[IzerginKorepinBoundary]) -> Scalar:
        """The factor in braces in (6.21)."""
        lam = self.lam
        alpha, beta, _ = self.ends(root + 2 * lam, chain)
        top = sinh(root + 2 * lam) * cosh(root - lam)
        return alpha / beta * top / (sinh(root - 2 * lam) * cosh(root + lam))

    def bethe_equation(
        self, root: Scalar, others: Values, chain: Chain[IzerginKorepinBoundary]
    ) -> tuple[Scalar, Scalar]:
        """Equation (6.15)."""
        sites = chain.bulk(lambda x: self.c(x) / self.b(x), root + 2 * self.lam)
        return (
            sites * self.boundary_factor(root, chain),
            self._ratio(sinh, root, -2, 2, others) * self._ratio(cosh, root, 1, -1, others),
        )

    def solution(self, left: Boundary, right: Boundary) -> BetheModel[IzerginKorepinBoundary]:
        solved = super().solution(left, right)
        for side, edge in ("left", left), ("right", right):
            if not isinstance(edge, IzerginKorepinBoundary):
                raise ValueError(
                    f"no Bethe equations are known for the {side} boundary, since (6.10) covers "
                    "only K = 1 and Γ^±; make it with boundary(sign=…), or use t.eigenvalues()"
                )
        return solved

    def has_quantum_group(
        self, left: IzerginKorepinBoundary, right: IzerginKorepinBoundary
    ) -> bool:
        """Whether both sides keep the same `generators`: K = 1 on both, or Γ^± on both."""
        return abs(left.sign) == abs(right.sign)
