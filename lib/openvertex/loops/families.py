"""The integrable loop weights of sections 7.1 to 7.4, corrected. Arguments may be symbols."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from openvertex.algebra.arguments import parameter
from openvertex.algebra.functions import Scalar, cos, cosh, exp, is_sympy, sin, sinh
from openvertex.algebra.limits import AT, rounded
from openvertex.loops.weights import BULK, LEFT_WALL, RIGHT_WALL, LoopWeights, Origin
from openvertex.models.boundaries import XI_LIMIT

Walls = str | tuple[str, str]
Formula = Callable[..., tuple[dict[int, Scalar], Scalar]]  # (λ, u, ξ…) ↦ ρ_i and n


def dilute_on(
    lam: Scalar, u: Scalar, boundary: Walls = "ordinary", signs: Sequence[Scalar] = (1, 1)
) -> LoopWeights:
    """The O(n) model (7.4), with n = -2 cos 4λ̃.

    Args:
        lam, u: The λ̃ and ũ of (7.f).
        boundary: "ordinary" for (7.5), "special" for (7.8), or a pair (left, right) of these.
        signs: (ε_1, ε_2).

    Returns:
        The weights. In every family, those that vanish at a special point are exactly zero.

    >>> dilute_on(np.pi / 8, np.pi / 8).n  # polymers on the honeycomb lattice
    0.0
    """
    e1, e2 = _signs(lam, *_pair(signs, "signs"))
    left, right = _walls(boundary, {"ordinary": sin, "special": cos})

    def formula(lam: Scalar, u: Scalar) -> tuple[dict[int, Scalar], Scalar]:
        a, b, c = sin(3 * lam - u), sin(u), sin(2 * lam)
        rho = {1: a * b + c * sin(3 * lam), 8: a * sin(2 * lam - u), 9: -sin(lam - u) * b}
        rho |= {2: e1 * a * c, 3: e1 * a * c, 4: e2 * b * c, 5: e2 * b * c, 6: a * b, 7: a * b}
        for i, wall in ((10, left), (12, right)):
            rho |= {i: wall((3 * lam - u) / 2), i + 1: e1 * wall((3 * lam + u) / 2)}
        return rho, -2 * cos(4 * lam)

    return _member("dilute_on", formula, lam, u, _pair(boundary, "boundary"))


def a21(lam: Scalar, u: Scalar, xi: Scalar = np.inf, sign: Scalar = 1) -> LoopWeights:
    """The A_2^(1) loop model (7.9), with n = -2 cosh λ, and the walls (7.i).

    Args:
        lam, u: The crossing and spectral parameters.
        xi: One value or the pair (ξ₊, ξ₋), which may be ±inf. The default gives (7.10).
        sign: ε.

    Returns:
        The weights.

    >>> a21(2j * np.pi / 3, -2j * np.pi / 3).rho[8]  # fully packed
    0.0
    """
    (e,), exact = _signs(lam, sign), is_sympy(lam) or is_sympy(u)
    xis = [parameter(x, "xi", exact=exact, infinite=True) for x in _pair(xi, "xi")]
    ends = [0 if is_sympy(x) or abs(x.real) <= XI_LIMIT else int(np.sign(x.real)) for x in xis]

    def formula(lam: Scalar, u: Scalar, *xis: Scalar) -> tuple[dict[int, Scalar], Scalar]:
        def wall(side: int, x: Scalar) -> Scalar:
            xi = xis[side] + lam / 2 if side == 0 else xis[side]
            return exp(ends[side] * x) if ends[side] else sinh(xi + x)

        a, b, c = sinh(u + lam), sinh(u), e * sinh(lam)
        rho = {1: a, 2: c, 3: c, 6: b, 7: b, 8: a, 9: b, 10: wall(0, u / 2), 13: wall(1, u / 2)}
        return rho | {11: e * wall(0, -u / 2), 12: e * wall(1, -u / 2)}, -2 * cosh(lam)

    finite = (0 if end else x for x, end in zip(xis, ends, strict=True))
    return _member("a21", formula, lam, u, (xis[0], xis[1]), *finite)


def zamolodchikov_fateev(
    lam: Scalar, u: Scalar, boundary: Walls = "sinh", signs: Sequence[Scalar] = (1, 1)
) -> LoopWeights:
    """The loop model with crossings (7.13), with ρ_9 corrected and n = 2.

    Args:
        lam, u: The crossing and spectral parameters.
        boundary: "sinh" for (7.14), "cosh" for (7.m), or a pair (left, right) of these.
        signs: (ε_1, ε_2).

    Returns:
        The weights.

    >>> zamolodchikov_fateev(1j * np.pi / 4, -0.3j).has_crossings
    False
    """
    e1, e2 = _signs(lam, *_pair(signs, "signs"))
    left, right = _walls(boundary, {"sinh": sinh, "cosh": cosh})

    def formula(lam: Scalar, u: Scalar) -> tuple[dict[int, Scalar], Scalar]:
        a, b, c = sinh(u + lam), sinh(u), sinh(2 * lam)
        rho = {0: a * b * cosh(2 * lam), 1: a * b + sinh(lam) * c}
        rho |= {2: e1 * a * c, 3: e1 * a * c, 4: e2 * b * c, 5: e2 * b * c, 6: a * b, 7: a * b}
        rho |= {8: a * c * cosh(u), 9: -b * c * cosh(u + lam)}
        for i, wall in ((10, left), (12, right)):
            rho |= {i: wall((lam + u) / 2), i + 1: e1 * wall((lam - u) / 2)}
        return rho, 2

    return _member("zamolodchikov_fateev", formula, lam, u, _pair(boundary, "boundary"))


def dense(lam: Scalar, u: Scalar) -> LoopWeights:
    """The dense model (7.18) with the boundary (7.20), and n = -2 cosh λ.

    Args:
        lam, u: The crossing and spectral parameters.

    Returns:
        The weights.

    >>> dense(2j * np.pi / 3, 1j * np.pi / 6).n  # percolation
    1.0
    """

    def formula(lam: Scalar, u: Scalar) -> tuple[dict[int, Scalar], Scalar]:
        return {8: sinh(u + lam), 9: sinh(u), 10: 1, 12: 1}, -2 * cosh(lam)

    return _member("dense", formula, lam, u, None)


def dilute_temperley_lieb(lam: Scalar, u: Scalar) -> LoopWeights:
    """The dilute model (7.23), with the corrected fugacity n = -2 cosh λ - 1.

    Args:
        lam, u: The crossing and spectral parameters.

    Returns:
        The weights.

    >>> dilute_temperley_lieb(2j * np.pi / 3, 1j * np.pi / 6).n
    0.0
    """

    def formula(lam: Scalar, u: Scalar) -> tuple[dict[int, Scalar], Scalar]:
        a, b = sinh(u + lam), sinh(u)
        rho = {1: a + b, 2: a, 3: a, 8: a, 4: b, 5: b, 9: b, 10: 1, 11: 1, 12: 1, 13: 1}
        return rho, -2 * cosh(lam) - 1

    return _member("dilute_temperley_lieb", formula, lam, u, None)


def _member(
    family: str, formula: Formula, lam: Scalar, u: Scalar, walls: Scalar, *xis: Scalar
) -> LoopWeights:
    """Evaluate a family with every digit sure, so that a weight which vanishes is exactly zero."""
    exact = any(is_sympy(x) and x.free_symbols for x in (lam, u, *xis))
    lam, u = parameter(lam, "lam", exact=exact), parameter(u, "u", exact=exact)

    def precisely() -> list[Scalar]:
        point = [lam, *xis, u] if exact else AT.read([lam, *map(complex, xis)], u)
        rho, n = formula(point[0], point[-1], *point[1:-1])
        return [*(rho.get(i, 0) for i in range(14)), n]

    *rho, n = precisely() if exact else rounded(precisely).tolist()
    if not exact and not np.isfinite(rho).all():
        raise ValueError(f"lam = {lam} and u = {u} overflow the weights; take smaller values")
    weights = LoopWeights(rho, n)
    for part, kinds in ("bulk", BULK), ("left wall", LEFT_WALL), ("right wall", RIGHT_WALL):
        if all(rho[i] == 0 for i in kinds):
            form = "{8: a, 9: b, 10: 1, 12: 1}" if family == "dense" else "rho"
            raise ValueError(
                f"every weight of the {part} vanishes at lam = {lam}, u = {u}, and their ratios "
                f"depend on how the point is approached; write out those that you want, as "
                f"LoopWeights({form}, n={weights.n}), or step off the point in that direction, "
                f"as {family}(lam + 1e-8, u + x * 1e-8)"
            )
    object.__setattr__(weights, "origin", Origin(family, lam, u, walls))
    return weights


def _signs(lam: Scalar, *signs: Scalar) -> list[Scalar]:
    if not all(x in (1, -1) or getattr(x, "is_Symbol", False) and is_sympy(lam) for x in signs):
        raise ValueError(f"the signs must be +1 or -1, or symbols if lam is one, not {signs!r}")
    return [1 if x == 1 else -1 if x == -1 else x for x in signs]


def _pair(value: Scalar, name: str) -> tuple[Scalar, Scalar]:
    values = value if isinstance(value, tuple | list) or np.ndim(value) else (value, value)
    if len(values) != 2:
        raise ValueError(f"{name} must be one value or a pair, not {value!r}")
    return values[0], values[1]


def _walls(boundary: Walls, functions: Mapping[str, Callable]) -> list[Callable]:
    names = _pair(boundary, "boundary")
    if not all(isinstance(name, str) and name in functions for name in names):
        choices = " or ".join(map(repr, functions))
        raise ValueError(f"boundary must be {choices}, or a pair of these, not {boundary!r}")
    return [functions[name] for name in names]
