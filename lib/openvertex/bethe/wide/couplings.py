"""A six-vertex strip with positive weights, or a Hermitian XXZ chain, as a few real numbers.

With the weight a as the unit, an arrow stays on its site with the weight c and hops with |b|, and
c² = 1 + b² + 2Δ|b|. The chain is the limit b → 0. These numbers know nothing of the many values of
λ, u and ξ that give one strip, and they pass smoothly through Δ = 1.
"""

from dataclasses import dataclass, replace
from math import atan, atan2, pi, sqrt

import numpy as np

from openvertex.algebra.functions import Scalar
from openvertex.algebra.limits import Approach, limit
from openvertex.bethe.state import Solvable
from openvertex.bethe.wide.logarithmic import Equations
from openvertex.bethe.wide.real_roots import Angle, RealRoots
from openvertex.bethe.wide.solution import PACKED, SLACK, refuse


@dataclass(frozen=True)
class Wall:
    """A wall of strength β = 2h − Δ, held as 1 − β and 1 + β.

    It weighs a reversed arrow by c + β|b|, and if |β| > 1 it binds one with the wave function β⁻ʲ.
    """

    minus: float
    plus: float

    @property
    def strength(self) -> float:
        """The number β."""
        return (self.plus - self.minus) / 2


@dataclass(frozen=True)
class Couplings:
    """The numbers that fix the Bethe equations (3.10).

    Attributes:
        width: The number N of sites.
        unit: g = (1 − Δ)/2.
        rest: 1 − g, which keeps its digits near Δ = −1.
        hop: The weight |b|.
        walls: The two walls; none if they keep the quantum group, since their factors cancel.
        mirrored: The same walls, seen with every arrow reversed.
        signs: Those of −b/a and of c/a, which a change of basis has removed.
        weight: The weight a = sinh(u + λ) that goes with `hop`.
    """

    width: int
    unit: float
    rest: float
    hop: float
    walls: tuple[Wall, ...]
    mirrored: tuple[Wall, ...]
    signs: tuple[int, int] = (1, 1)
    weight: complex = 1

    @property
    def delta(self) -> float:
        """The anisotropy Δ."""
        return self.rest - self.unit

    @property
    def stay(self) -> float:
        """The weight c."""
        return sqrt((1 - self.hop) ** 2 + 4 * self.hop * self.rest)

    @property
    def reversed(self) -> "Couplings":
        """The strip with every arrow reversed."""
        return replace(self, walls=self.mirrored, mirrored=self.walls)

    @property
    def sites(self) -> tuple[Angle, Angle]:
        """The angles p and q. Here c cos 2p = Δ + |b| and c sin 2p = sin γ."""
        c, b = self.stay, self.hop
        along = self.delta + b
        wide = c + abs(along)
        cos = sqrt((wide if along > 0 else 4 * self.unit * self.rest / wide) / (2 * c))
        sin = sqrt(self.rest) / (c * cos)
        return Angle(sin, cos), Angle((c + b) * sin, (1 + 2 * b * self.delta) / (c + b) * cos)

    def _angle(self, wall: Wall) -> Angle:
        p, size = self.sites[0], 1 + abs(wall.strength)
        minus, plus, cross = wall.minus / size, wall.plus / size, 4 * wall.strength / size / size
        # The two forms are equal, and each is taken where it cancels less.
        norm = minus**2 + cross * p.cos**2 if cross > 0 else plus**2 - cross * self.unit * p.sin**2
        return Angle(minus * p.sin, plus * p.cos, norm)

    @property
    def gamma(self) -> float:
        """γ, where Δ = cos γ, or 0 if Δ ≥ 1."""
        return 2 * atan2(sqrt(max(self.unit, 0)), sqrt(self.rest))

    @property
    def spacing(self) -> float:
        """μ = π − γ, the distance between the roots of a ladder."""
        return 2 * atan2(sqrt(self.rest), sqrt(max(self.unit, 0)))

    def margin(self, roots: int, blur: float = 0.0) -> float:
        """By how much half the phase at the top of the band exceeds π times the number of roots.

        With a `blur`, the walls' phases are taken no further out than s = 1/blur.
        """
        scale, walls = sqrt(max(self.unit, blur)), [self._angle(wall) for wall in self.walls]
        spare = self.width - 2 * roots + 2
        whole = spare - 1 + sum(np.sign(a.cos) for a in walls) / 2
        rest = spare * self.gamma + sum(atan(scale * a.sin / a.cos) for a in walls if a.cos)
        return pi * whole - rest  # in two parts, since the second is tiny near Δ = 1

    def real_roots(self, count: int) -> RealRoots:
        """The equations for real roots with the integers 1 … count."""
        scale = sqrt(max(self.unit, 1e-20))  # a gapped chain starts from the isotropic density
        p, q = (atan2(scale * a.sin, a.cos) for a in self.sites)
        bulk = Equations(self.width, (p, q), (), (), (2 * (p + q), ((p, q),)))
        s = (np.sinh(bulk.guess(0, count)) / scale) ** 2
        return RealRoots(
            self.width,
            self.sites,
            walls=tuple(map(self._angle, self.walls)),
            kernel=((1, Angle(2 * sqrt(self.rest), self.delta)),),
            integers=(np.arange(1, count + 1),),
            guess=s / (1 - min(self.unit, 0) * s),
            unit=self.unit,
        )


def read_couplings(source: Solvable) -> Couplings:
    """The couplings of a six-vertex t_D or H, which must be real and make no weight negative."""
    has_weights = source.kind == "transfer"

    def bulk(approach: Approach) -> list[Scalar]:
        chain = source.chain(approach)
        lam, u = chain.model.lam, 2 * chain.sites[0]
        halves = [-((lam / 2).sinh() ** 2), (lam / 2).cosh() ** 2]
        return halves + (
            [(u + lam).sinh() / u.sinh(), lam.sinh() / u.sinh()] if has_weights else []
        )

    found = limit(bulk)
    if found is None:
        refuse("the weight b = sinh u vanishes, so no arrow moves and no single state leads")
    unit, rest, *ratios = _real(found, "Δ = cosh λ and the ratios of the weights a, b, c")
    hop, signs, weight = 0.0, (1, 1), 1 + 0j
    if has_weights:
        a, c = ratios[0] or (-PACKED if rest >= unit else PACKED), ratios[1]  # in units of b
        hop, signs = 1 / abs(a), (-int(np.sign(a)), int(np.sign(a * c)))
        weight = a * np.sinh(source.u or 0)
        if signs[0] < 0:  # the change of basis reverses Δ
            unit, rest = rest, unit
    strip = Couplings(source.basis.width, unit, rest, hop, (), (), signs, weight)
    chain = source.chain()
    if chain.model.has_quantum_group(chain.left, chain.right):
        return strip
    found = limit(lambda approach: _strengths(source, approach, signs))
    if found is None:
        refuse("a wall has a weight that is zero")
    minus, plus, weights = _real(found, "the fields of the walls, or the ratios of their weights,")
    if min(weights) <= 0:
        refuse("a wall has a negative weight")
    walls = tuple(map(Wall, minus, plus))
    return replace(strip, walls=walls[:2], mirrored=walls[2:])


def _strengths(source: Solvable, approach: Approach, signs: tuple[int, int]) -> np.ndarray:
    """1 − β, 1 + β and the weight of a reversed arrow, for both walls and both mirror images."""
    chain = source.chain(approach)
    lam, u, edges = chain.model.lam, 2 * chain.sites[0], ((-1, chain.left), (1, chain.right))
    if source.kind == "transfer":
        ends = [signs[1] * e.sinh_xi(-side * u / 2) / e.sinh_xi(side * u / 2) for side, e in edges]
        weights = np.array([*ends, *(1 / end for end in ends)])
        beta = (weights * (u + lam).sinh() - signs[1] * lam.sinh()) / (-signs[0] * u.sinh())
    else:
        cotangents = [side * (e.limit or e.xi.coth()) for side, e in edges]
        fields, weights = np.array(cotangents) * lam.sinh(), np.ones(4)
        beta = np.append(fields, -fields) - lam.cosh()
    return np.array([1 - beta, 1 + beta, weights])


def _real(values: np.ndarray, names: str) -> list[Scalar]:
    if np.any(abs(values.imag) > SLACK * np.maximum(1, abs(values))):
        refuse(f"{names} must be real")
    return values.real.tolist()
