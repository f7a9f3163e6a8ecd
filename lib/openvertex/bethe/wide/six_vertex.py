"""Which state of the six-vertex model leads, and how its roots lie.

The appendix on regimes gives the arguments for the rules in this file.
"""

from bisect import bisect
from dataclasses import replace
from math import pi, sqrt

import numpy as np
from flint import acb, arb

from openvertex.algebra.functions import principal
from openvertex.algebra.precise import precision
from openvertex.bethe.state import Solvable
from openvertex.bethe.wide.bound_roots import Roots, rungs, solve_bound
from openvertex.bethe.wide.couplings import Couplings, read_couplings
from openvertex.bethe.wide.newton import solve
from openvertex.bethe.wide.real_roots import RealRoots
from openvertex.bethe.wide.solution import (
    BITS,
    EDGE,
    PACKED,
    SLACK,
    Integers,
    Solution,
    refuse,
)
from openvertex.models.bethe_model import Chain


def solutions(source: Solvable, highest: bool, integers: Integers | None) -> list[Solution]:
    """The leading state, or that with the given integers; none if its eigenvalue is zero.

    With `highest` set, quantum-group descendants are left out, as they are among link states.
    """
    strip, mirrored = read_couplings(source), False
    sector = source.basis.total[0] if source.basis.total else None
    if integers is not None:
        pattern = _excited(strip, integers)
    elif strip.rest <= 0:
        mirrored, pattern = _is_polarised_down(strip, sector, highest), None
    elif not strip.walls:
        pattern = _quantum_group(strip, sector, highest)
    else:
        count = _leading_sector(strip) if sector is None else sector
        if mirrored := _is_better_reversed(strip, count):
            strip, count = strip.reversed, strip.width - count
        pattern = strip.real_roots(count)
        if count and strip.margin(count) <= EDGE * strip.spacing:
            pattern = replace(pattern, last="gap")
    if pattern is None:
        return [Solution([[]], 0.0, 0.0, strip.weight, mirrored)]
    if strip.hop == 1 / PACKED and len(pattern.guess) < strip.width // 2:
        return []
    if integers is None and len(pattern.guess) and any(wall.minus < 0 for wall in strip.walls):
        roots, error = solve_bound(strip, len(pattern.guess))
    else:
        (sea,), error = solve(pattern)
        roots = Roots(np.empty(0), sea)
    p, q = pattern.sites  # `log_value` serves the loops, whose walls bind nothing
    value = np.log((roots.sea + q.sin**2) / (roots.sea + p.sin**2) + 0j).sum()
    with precision(BITS + round(np.log2(np.max(abs(roots.bound), initial=1)))):
        levels = [_model_roots(strip, roots, source.chain())]
    return [Solution(levels, error, value, strip.weight, mirrored)]


def _most_roots(strip: Couplings) -> int:
    """The largest number of roots whose last is still finite."""
    counts = range(1, strip.width + 1)
    return bisect(counts, False, key=lambda count: strip.margin(count) <= EDGE * strip.gamma)


def _quantum_group(strip: Couplings, sector: int | None, highest: bool) -> RealRoots:
    """Walls with ξ₊ = ξ₋ = ±∞, and dense loops with n = 2Δ."""
    count = strip.width // 2 if sector is None else min(sector, strip.width - sector)
    if strip.delta < -SLACK and 1 + 2 * strip.hop * strip.delta < SLACK:
        refuse(
            "for lam = iγ with γ > π/2 and infinite xi, −Im u must be below π − γ; for dense "
            "loops with n ρ₉/ρ₈ < 0, that is |n ρ₉| < |ρ₈|"
        )
    if not (highest and count and strip.margin(count) < -EDGE):
        return strip.real_roots(min(count, _most_roots(strip)))
    if strip.spacing < 0.35 * pi - SLACK:
        refuse("dense loops with n = 2 cos γ and ℓ lines need γ ≤ 0.65π or γ ≤ π − π/(ℓ + 2)")
    return strip.real_roots(count).with_last_on_line(2 * strip.margin(count))


def _strongest(strip: Couplings) -> float:
    return max(wall.plus for wall in strip.walls)


def _leading_sector(strip: Couplings) -> int:
    """Two sectors change places where the last root of the fuller one is at infinity."""
    if strip.unit > 0:
        return _most_roots(strip)
    half, odd = divmod(strip.width, 2)
    if odd:
        return half + int(_strongest(strip) > _strongest(strip.reversed))
    for change, (left, right) in (1, strip.walls), (-1, strip.mirrored):
        if min(left.plus, right.plus) > 0 and left.minus / left.plus + right.minus / right.plus < 0:
            return half + change
    return half


def _is_better_reversed(strip: Couplings, count: int) -> bool:
    """Whether the same state has simpler roots as one of the strip with every arrow reversed.

    The margins of the two add up to at least zero, and below Δ = 1 to 2μ.
    """

    def merit(view: Couplings, roots: int) -> tuple[bool, bool, float]:
        margin = view.margin(roots) / view.spacing
        if roots and min(margin, view.margin(roots, blur=1e-6) / view.spacing) < 1e-3:
            return False, margin > EDGE, _strongest(view)  # the last root is far out, or not real
        return True, True, -len(rungs(view, roots)[:roots]) if view.delta < -0.5 else 0

    return merit(strip.reversed, strip.width - count) > merit(strip, count)


def _is_polarised_down(strip: Couplings, sector: int | None, highest: bool) -> bool:
    """For Δ ≤ −1, whether the state without roots that leads is the one of reversed arrows."""
    if sector == 0 or (not strip.walls and not highest and strip.hop < 1):
        return False
    if sector == strip.width and strip.walls:
        return True
    if strip.hop > 1 or not strip.walls:
        refuse("for Δ ≤ −1, as with n ≤ −2, only states without roots are known to lead")
    if sector is not None:
        refuse("for Δ ≤ −1 a sector holds a domain wall, whose string of roots is not followed")
    weaker, kink = sorted([strip, strip.reversed], key=_strongest)[0], sqrt(strip.delta**2 - 1)
    if _strongest(weaker) > (1 - strip.delta + kink) * (1 + SLACK):
        refuse("for Δ ≤ −1, opposite fields above ½√(Δ² − 1) can pin a domain wall")
    return weaker is not strip


def _excited(strip: Couplings, integers: Integers) -> RealRoots:
    """In a gapped chain, a wall's pole offers one more integer than the band does."""
    if strip.rest <= 0:
        refuse("real roots are known only for Δ > −1")
    (numbers,) = integers
    pattern = strip.real_roots(np.max(numbers, initial=0)).with_integers(integers)
    has_pole = any(a.norm < 0 and a.cos < 0 for a in pattern.walls)
    if has_pole and len(numbers) and abs(pattern.reach(np.array([1])) - numbers[-1]) < EDGE:
        return replace(pattern, last="gap")
    return pattern.within_reach()


def _model_roots(strip: Couplings, roots: Roots, chain: Chain) -> list[acb]:
    """The roots of (3.10). A bound root keeps its distance from the sites' pole, however small."""
    lam, u = chain.model.lam, 2 * chain.sites[0]
    unit = (1 - strip.signs[0] * lam.cosh().real) / 2
    cos = strip.signs[0] * strip.signs[1] * (lam + u).cosh()  # cos 2p
    squares = [(1 - cos) * w / (1 + cos - 2 * acb(w)) for w in map(complex, roots.bound)]
    squares += [acb(unit * s) for s in map(float, roots.sea)]
    shift = 0 if strip.signs[0] == strip.signs[1] else acb(0, arb.pi() / 2)
    return [principal(square.mid().sqrt().mid().asinh(), 1) + shift for square in squares]
