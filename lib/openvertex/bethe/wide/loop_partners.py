"""The strip of vertices whose Bethe roots give the eigenvalues of a loop model."""

import cmath
from dataclasses import dataclass
from math import inf, pi

from flint import acb, arb

from openvertex.algebra.arguments import parameter
from openvertex.algebra.functions import Scalar
from openvertex.algebra.limits import NEAR, Approach, rounded
from openvertex.bethe.wide.solution import SLACK, refuse
from openvertex.engine.basis import Basis
from openvertex.loops.transfer_matrix import LoopSource
from openvertex.loops.weights import LoopWeights
from openvertex.models.a21 import A21
from openvertex.models.base import Boundary
from openvertex.models.bethe_model import Chain
from openvertex.models.izergin_korepin import IzerginKorepin
from openvertex.models.six_vertex import SixVertex, SixVertexBoundary
from openvertex.models.zamolodchikov_fateev import ZamolodchikovFateev
from openvertex.strips.strip import Source, Strip, alternating


@dataclass(frozen=True)
class Partner:
    """The vertex model behind some loop weights.

    Attributes:
        weights: The loop weights.
        source: The partner's t_D.
        sectors: Those in which the link states with the given number of lines lie.
        cofactor: If ρ₈ can vanish, its ratio to the factor that does.
    """

    weights: LoopWeights
    source: Source
    sectors: list[tuple[int, ...]]
    cofactor: complex | None

    def log_normalisation(self, factor: complex) -> complex:
        """The logarithm of `weights.normalisation`, for this value of the vanishing factor."""
        rho = self.weights.rho
        bulk = rho[8] + rho[0] if self.cofactor is None else self.cofactor * factor
        return (self.source.basis.width - 1) * cmath.log(bulk) + cmath.log(rho[10] * rho[12])


class LoopIzerginKorepin(IzerginKorepin):
    """The partner of the O(n) model, which is regular also at λ̃ = π/3, where R(0) vanishes."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "lam", parameter(self.lam, "lam"))


@dataclass(frozen=True)
class DiluteSource(Source):
    """An Izergin–Korepin t_D given by λ̃, whose digits a double λ = iλ̃ + iπ/2 would lose."""

    tilde: complex
    signs: tuple[int, ...]

    def chain(self, approach: Approach = NEAR) -> Chain:
        tilde, u = approach.read([self.tilde], self.u)
        model = IzerginKorepin(acb(0, 1) * (tilde + arb.pi() / 2))
        walls = map(model.boundary, self.signs)
        return Chain(alternating(u / 2, self.strip.width), *walls)


@dataclass(frozen=True)
class DenseSource(Source):
    """A six-vertex t_D with quantum-group walls, given by Δ and |a/b|, which fix λ and u."""

    delta: float
    ratio: float

    def chain(self, approach: Approach = NEAR) -> Chain:
        lam, u = _dense_parameters(self.delta, self.ratio, approach)
        wall = SixVertexBoundary(SixVertex(lam), inf)
        return Chain(alternating(u / 2, self.strip.width), wall, wall)

    def reported(self, roots: list[Scalar], chain: Chain) -> list[Scalar]:
        """At Δ = 1 the roots of the rational equations, as for `xxz_chain`."""
        return [x / chain.model.lam.imag for x in roots] if self.delta == 1 else roots


def _dense_parameters(delta: float, ratio: float, approach: Approach) -> list[Scalar]:
    cosh, size = approach.read([delta, ratio])
    lam = acb(1 - abs(cosh - 1) if delta == 1 else cosh).acosh()  # Δ = 1 from the critical side
    return [lam, ((size + (-lam).exp()).log() - (size + lam.exp()).log()) / 2]


def _dense_partner(weights: LoopWeights, width: int, spare: int) -> Partner:
    """Dense loops that do not cross are integrable whatever their weights."""
    if not weights.is_dense or weights.has_crossings:
        refuse(
            "the weights must be dense and without crossings, or made by an integrable family, "
            "such as loops.dilute_on(lam, u), and not changed since"
        )
    if weights.rho[9] == 0:
        refuse("with ρ₉ = 0 every state has the same eigenvalue")
    ratio, n = complex(weights.rho[8] / weights.rho[9]), complex(weights.n)
    if abs(ratio.imag) > SLACK * abs(ratio) or abs(n.imag) > SLACK:
        refuse("dense loops need a real fugacity n and a real ratio ρ₉/ρ₈")
    sign = -1 if (ratio.real or n.real) < 0 else 1  # the signs of n and ρ₉ can be changed together
    if sign * n.real <= -2:
        refuse("dense loops need n > −2 if ρ₉/ρ₈ is positive, and n < 2 if it is negative")
    couplings = sign * n.real / 2, abs(ratio)
    lam, u = map(complex, rounded(lambda: _dense_parameters(*couplings, NEAR), 512))
    strip = Strip(SixVertex(lam), width, SixVertex(lam).boundary(inf))
    source = DenseSource(strip, "transfer", u, None, Basis(SixVertex.charges, width), *couplings)
    return Partner(weights, source, [(spare // 2,)], -sign * weights.rho[9] / cmath.sinh(u))


def partner_of(loops: LoopSource) -> Partner:
    """The partner of the weights of an integrable family, or of any dense ones."""
    weights, width, spare = loops.weights, loops.basis.width, loops.basis.width - loops.basis.lines
    if weights.rho[10] * weights.rho[12] == 0:
        refuse("a wall gives no weight to a line")
    if weights.origin is None:
        return _dense_partner(weights, width, spare)
    family, lam, u, pair = weights.origin
    walls = pair or ()
    edges: list[Boundary]
    if family == "dilute_on":
        on = LoopIzerginKorepin(1j * (lam + pi / 2))
        signs = tuple(1 if wall == "ordinary" else -1 for wall in walls)
        strip = Strip(on, width, *map(on.boundary, signs))
        source = DiluteSource(strip, "transfer", 2j * u, None, Basis(on.charges, width), lam, signs)
        return Partner(weights, source, [(spare,)], 1j * cmath.sin(3 * lam - u))
    if family == "zamolodchikov_fateev":
        shifts = [0.5j * pi if wall == "cosh" else 0 for wall in walls]
        edges = [ZamolodchikovFateev(lam).boundary(lam / 2 + shift) for shift in shifts]
        return Partner(weights, _transfer(edges, width, u), [(spare,)], None)
    if family == "a21":  # one sector for each number of empty edges
        edges = [A21(lam).boundary(xi, 2) for xi in walls]
        sectors = [((spare + empty) // 2, empty) for empty in range(spare % 2, spare + 1, 2)]
        return Partner(weights, _transfer(edges, width, u), list(sectors), 1)
    return Partner(weights, _transfer([SixVertex(lam).boundary(inf)], width, u), [(spare // 2,)], 1)


def _transfer(edges: list[Boundary], width: int, u: complex) -> Source:
    strip = Strip(edges[0].model, width, *edges)
    return Source(strip, "transfer", u, None, Basis(strip.model.charges or (), width))
