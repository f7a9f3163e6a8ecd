"""The critical loop models of chapters 9 and 10, and their free energies on an infinite strip."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy import exp, expm1, pi
from scipy.integrate import quad

from openvertex import loops
from openvertex.bethe.state import BetheState
from openvertex.bethe.wide.leading import leading_state
from openvertex.book.extrapolation import Estimate, extrapolate

#: The widths that go into an extrapolation. Wider strips would add more rounding than they remove.
WIDTHS = np.array([6, 8, 10, 12, 16, 20, 26, 32, 40, 50, 64, 80, 100, 128, 160])


def _transform(a: float, k: float) -> float:
    """Equation (9.c), in a form that does not overflow."""
    if a > pi / 2:
        return -_transform(pi - a, k)
    return exp(-a * k) * expm1((2 * a - pi) * k) / expm1(-pi * k)


@dataclass(frozen=True)
class CriticalModel:
    """Loop weights with the constants of chapter 9, from `dense_model` or `dilute_model`.

    Attributes:
        weights, zeta, omega: The loop weights, ζ of (9.h) and ω of (9.j).
        sites, walls, kernel: The angles (p, q) and b of (9.b), and the pairs (sign, a) of its Θ.

    >>> book.dense_model(2 / 3).free_energies  # percolation: ±log 2
    (0.6931471805..., -0.6931471805...)
    """

    weights: loops.LoopWeights
    sites: tuple[float, float]
    walls: tuple[float, ...]
    kernel: tuple[tuple[int, float], ...]
    zeta: float
    omega: float

    def state(self, width: int, lines: int) -> BetheState:
        """The leading state with this many through-lines."""
        return leading_state(loops.transfer(self.weights, width, lines))

    def log_eigenvalue(self, width: int, lines: int) -> float:
        """log Λ_D of the leading state, in the normalisation (2.24)."""
        rho = np.abs(self.weights.rho)
        scale = (width - 1) * np.log(rho[8]) + np.log(rho[10] * rho[12])
        return self.state(width, lines).log_eigenvalue.real - scale

    @cached_property
    def free_energies(self) -> tuple[float, float]:
        """The integrals (9.g) for f and f_s."""
        p, q = self.sites

        def scattering(k: float) -> float:
            return sum(sign * _transform(a, k) for sign, a in self.kernel)

        def integrand(k: float, bulk: bool) -> float:
            energy = exp(-p * k) * expm1((p - q) * k) * expm1((p + q - pi) * k)
            source = sum(_transform(a, k) for a in (self.sites if bulk else self.walls))
            source += 0 if bulk else scattering(k / 2) - 1
            return energy / (-k * expm1(-pi * k)) * source / (1 + scattering(k))

        integral = partial(quad, integrand, 0, np.inf, epsabs=1e-13, epsrel=1e-13, limit=200)
        return integral(args=(True,))[0], integral(args=(False,))[0]

    def amplitude(self, width: int, lines: int) -> float:
        """X_ℓ(N) of (9.i), which tends to c/24 − h_ℓ."""
        f, surface = self.free_energies
        return width * (self.log_eigenvalue(width, lines) - width * f - surface) / self.zeta

    def limit(self, lines: int) -> Estimate:
        """c/24 − h_ℓ, extrapolated from `WIDTHS`; dense loops need N and ℓ of equal parity."""
        widths = (WIDTHS + lines % 2).tolist()
        return extrapolate(widths, [self.amplitude(N, lines) for N in widths], self.omega)


def dense_model(g: float, tilt: float = 0.5) -> CriticalModel:
    """The dense loops (7.18), with n = −2 cos πg.

    Args:
        g, tilt: The coupling and τ of Table 9.a, each between 0 and 1; τ = ½ is isotropic.

    Returns:
        The model.

    >>> round(24 * book.dense_model(3 / 4).limit(0).value, 3)  # c of the Ising model
    0.5
    """
    gamma = pi * (1 - g)
    w, zeta = tilt * gamma, 2 * pi * np.tan(pi * tilt / 2)
    sites = (gamma - w) / 2, (gamma + w) / 2
    weights = loops.dense(1j * gamma, -1j * w)
    return CriticalModel(weights, sites, (), ((1, gamma),), zeta, 4 * (1 - g) / g)


def dilute_model(
    g: float, tilt: float = 0.5, boundary: tuple[str, str] = ("ordinary", "ordinary")
) -> CriticalModel:
    """The O(n) model (7.4), with n = −2 cos πg.

    Args:
        g, tilt, boundary: The coupling and τ of Table 9.a, and each wall, "ordinary" or "special".

    Returns:
        The model.

    >>> round(book.dilute_model(3 / 2, tilt=1 / 3).limit(1).value, 6)  # −h₁ of a polymer
    -0.625
    """
    lam = pi * (2 - g) / 4
    u, zeta = 3 * tilt * lam, 2 * pi * np.tan(pi * tilt / 2)
    walls = tuple((lam + pi) / 2 if wall == "special" else lam / 2 for wall in boundary)
    sites, kernel = (lam - u / 2, lam + u / 2), ((1, 2 * lam), (-1, lam))
    weights = loops.dilute_on(lam, u, boundary)
    return CriticalModel(weights, sites, walls, kernel, zeta, 6 * (2 - g) / g)
