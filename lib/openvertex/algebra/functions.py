"""Elementary functions that follow their argument, so that a formula is written only once.

Given a number or an array they use NumPy, given a SymPy expression they build one, and given a
FLINT number or power series they work at its precision. SymPy is slow to import, and is loaded
only when a symbol turns up.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import prod
from typing import Any, TypeAlias

import numpy as np

#: A number, a NumPy array of numbers, a SymPy expression, or a FLINT number or series.
Scalar: TypeAlias = Any


def is_sympy(x: object) -> bool:
    """Whether x is a SymPy expression or matrix."""
    return hasattr(type(x), "free_symbols")


def is_precise(x: object) -> bool:
    """Whether x is a FLINT number or power series."""
    return type(x).__module__.startswith("flint.")


def elementary(name: str, x: Scalar) -> Scalar:
    """The function of this name, from the library that x belongs to."""
    if is_precise(x):
        return getattr(x, name)()
    if is_sympy(x):
        import sympy

        return getattr(sympy, name)(x)
    return getattr(np.emath if name == "sqrt" else np, name)(x)


def exp(x: Scalar) -> Scalar:
    """The exponential.

    Args:
        x: A number, an array, a SymPy expression or a FLINT number.

    Returns:
        A value of the same kind.

    >>> ov.formulas.exp(sp.Symbol("u"))
    exp(u)
    """
    return elementary("exp", x)


def sqrt(x: Scalar) -> Scalar:
    """The principal root. Within rounding of its cut it is the upper one, at any precision."""
    if not is_sympy(x) and np.ndim(x) == 0 and abs(complex(x).imag) < -1e-12 * complex(x).real:
        return 1j * elementary("sqrt", -x)
    return elementary("sqrt", x)


def sinh(x: Scalar) -> Scalar:
    """The hyperbolic sine.

    Args:
        x: A number, an array, a SymPy expression or a FLINT number.

    Returns:
        A value of the same kind.

    >>> ov.formulas.sinh(sp.Symbol("u"))
    sinh(u)
    """
    if hasattr(x, "valuation"):  # a power series has only exp
        return (exp(x) - exp(-x)) / 2
    return elementary("sinh", x)


def cosh(x: Scalar) -> Scalar:
    """The hyperbolic cosine.

    Args:
        x: A number, an array, a SymPy expression or a FLINT number.

    Returns:
        A value of the same kind.

    >>> ov.formulas.cosh(sp.Symbol("u"))
    cosh(u)
    """
    if hasattr(x, "valuation"):
        return (exp(x) + exp(-x)) / 2
    return elementary("cosh", x)


def sin(x: Scalar) -> Scalar:
    return elementary("sin", x)


def cos(x: Scalar) -> Scalar:
    return elementary("cos", x)


def times_i(x: Scalar) -> Scalar:
    """i x, with an exact i if x is symbolic."""
    if is_sympy(x):
        import sympy

        return sympy.I * x
    return x * 1j


def pi(like: Scalar) -> Scalar:
    """π, as exactly as `like` is held."""
    if is_sympy(like):
        import sympy

        return sympy.pi
    return type(like).pi() if is_precise(like) else np.pi


def principal(z: Scalar, turns: int = 0) -> Scalar:
    """Of z and −z, the one with Re ≥ 0; on the imaginary axis, noise aside, the upper one.

    If z has the period iπ · `turns`, the lower edge of its strip is exchanged for the upper.
    """
    x = complex(z)
    if (x.real if abs(x.real) > 1e-14 * min(1, abs(x)) else x.imag) < 0:
        z, x = -z, -x
    return z + times_i(pi(z) * turns) if turns and x.imag < 1e-13 - np.pi * turns / 2 else z


@dataclass(frozen=True)
class Indexed:
    """Symbols xⱼ for j = 1 … count, which stand in for a list of numbers in `product`.

    Args:
        letter: The name x, in LaTeX.
        index: The name j.
        count: The name of their number.
        skip: The name of an index that the product leaves out.
        shift: What is added to every member; `+` changes it.

    >>> ov.formulas.Indexed("u", "j", "M").member
    'u_j'
    """

    letter: str
    index: str
    count: str
    skip: str | None = None
    shift: Scalar = 0

    @property
    def member(self) -> str:
        """The name of the running symbol, such as u_j."""
        return f"{self.letter}_{self.index}"

    def __add__(self, shift: Scalar) -> "Indexed":
        return replace(self, shift=self.shift + shift)


#: Bethe roots or inhomogeneities: actual values, or symbols for typesetting.
Values: TypeAlias = Iterable[Scalar] | Indexed


def product(factor: Callable[[Scalar], Scalar], values: Values) -> Scalar:
    """The product of factor(x) over some values, as in (3.12).

    Args:
        factor: A function of one value.
        values: A list, or `Indexed` symbols.

    Returns:
        The product, which for symbols is left as a product sign.

    >>> ov.formulas.product(lambda x: x + 1, [1, 2, 3])
    24
    """
    if not isinstance(values, Indexed):
        # A wide strip repeats one or two values, and FLINT's numbers cannot be hashed.
        listed = list(values)
        distinct, counts = {id(x): x for x in listed}, Counter(map(id, listed))
        return prod(_power(factor(x), counts[key]) for key, x in distinct.items())
    import sympy

    member = sympy.Symbol(values.member) + values.shift
    index = values.index + (rf" \neq {values.skip}" if values.skip else "")
    return sympy.Product(factor(member), (sympy.Symbol(index), 1, sympy.Symbol(values.count)))


def _power(x: Scalar, n: int) -> Scalar:
    """xⁿ by squaring, which a power series allows even if its first term is zero."""
    if n == 1:
        return x
    half = _power(x, n // 2)
    return half * half * x if n % 2 else half * half
