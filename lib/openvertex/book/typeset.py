"""Typeset SymPy expressions as a physicist writes them.

SymPy sorts terms by name and moves signs about, so that sinh(ξ − u) would appear as
−sinh(u − ξ). This printer puts rapidities first and λ last, and takes stray signs back inside.
"""

import re

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

_ORDER = (".*_k", "u$", "v$", "tilde.*u", "u|v|.*mu", ".*omega", ".*xi")
_ODD, _EVEN = (sp.sinh, sp.sin), (sp.cosh, sp.cos)


def _rank(term: sp.Expr) -> tuple[int, str]:
    """Where a term stands in a sum: rapidities, ω, ξ, other symbols, λ, constants."""

    def place(name: str) -> int:
        found = (i for i, pattern in enumerate(_ORDER) if re.match(r"\\?" + pattern, name))
        return next(found, len(_ORDER) + 1 if "lam" in name else len(_ORDER))

    return min(((place(s.name), s.name) for s in term.free_symbols), default=(99, ""))


def _negative(term: sp.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _terms(x: sp.Expr) -> list[sp.Expr]:
    return sorted(sp.Add.make_args(x), key=_rank)


def _factor_order(factor: sp.Expr) -> tuple[object, ...]:
    base = factor.base if factor.is_Pow else factor
    kind = 1 if isinstance(base, sp.exp) else 3 if base.is_Add else 2
    if not base.atoms(sp.Function):
        kind = 0 if base.is_Add else -1
    if isinstance(base, sp.Product):
        return 4, "omega" not in str(base), str(base.limits)
    terms = _terms(base.args[0]) if base.func in _ODD + _EVEN else [base]
    signs = [(_rank(term), _negative(term), abs(term.as_coeff_Mul()[0])) for term in terms]
    return kind, not base.is_number, signs


class _PaperPrinter(LatexPrinter):
    def _print_Add(self, expr: sp.Expr, order: str | None = None) -> str:
        terms = sorted(expr.as_ordered_terms(), key=lambda term: (_rank(term), term.has(sp.I)))
        is_simple = len(terms) == 2 or not expr.atoms(sp.Function)
        if is_simple and _negative(terms[0]):  # λ − u, not −u + λ
            lead = next((term for term in terms if not _negative(term)), terms[0])
            terms.sort(key=lambda term: term is not lead)
        first, *rest = map(self._print, terms)
        return " ".join([first, *map(signed, rest)])

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        return expr.name if "(" in expr.name else super()._print_Symbol(expr, style)

    def _function(self, expr: sp.Expr, exp: str | None = None) -> str:
        name, argument = rf"\{expr.func.__name__}", expr.args[0]
        if expr.func in _EVEN and _negative(_terms(argument)[0]):
            argument = -argument
        name += f"^{{{exp}}}" if exp else ""
        text = self._print(argument)
        simple = argument.is_Symbol or (argument.is_Mul and "frac" not in text and text[0] != "-")
        return rf"{name} {text}\," if simple else f"{name}({text})"

    _print_sinh = _print_cosh = _print_sin = _print_cos = _function
    _print_tanh = _print_coth = _print_tan = _print_cot = _function

    def _print_ExpBase(self, expr: sp.Expr, exp: str | None = None) -> str:
        power = re.sub(r"\\tfrac\{([^{}]*)\}\{(\d+)\}", r"\1/\2", self._print(expr.args[0]))
        return self._do_exponent(f"e^{{{power}}}", exp)

    def _print_Product(self, expr: sp.Product) -> str:
        index, first, last = expr.limits[0]
        start = index.name if "neq" in index.name else f"{self._print(index)}={first}"
        return rf"\prod_{{{start}}}^{{{self._print(last)}}} {self._factor(expr.function)}"

    def _print_Pow(self, expr: sp.Pow) -> str:
        if _is_named(expr) and not _negative(expr.exp):  # f(u)^N, as the paper writes it
            return f"{self._print(expr.base)}^{{{self._print(expr.exp)}}}"
        return super()._print_Pow(expr)

    def _factor(self, factor: sp.Expr) -> str:
        text = self._print(factor)
        return rf"\left[{text}\right]" if factor.is_Add else text

    def _print_Mul(self, expr: sp.Expr) -> str:
        scalars, operators = expr.args_cnc()
        if operators:  # they stand last, in their own order
            front = self._factor(sp.Mul(*scalars))
            front = {"1": "", "-1": "-"}.get(front, rf"{front}\, ")
            return front + " ".join(map(self._factor, operators))
        coefficient, factors = _tidy(expr)
        sign, coefficient = ("-" if coefficient < 0 else ""), abs(coefficient)
        products = [self._print(f) for f in factors if isinstance(f, sp.Product)]
        top, bottom = ([part] if part != 1 else [] for part in sp.fraction(coefficient))
        for factor in (f for f in factors if not isinstance(f, sp.Product)):
            if factor.is_Pow and _negative(factor.exp):
                bottom.append(_raised(factor.base, -factor.exp))
            else:
                top.append(factor)
        if not bottom:
            return sign + " ".join([*map(self._factor, top), *products])
        names = [f for f in top if _is_named(f)]
        if len(names) < len(top) and not any(map(_is_named, bottom)):  # A(u) follows the fraction
            top = [f for f in top if f not in names]
            products = [rf"\, {self._print(f)}" for f in names] + products
        above, below = (
            self._print(part[0]) if len(part) == 1 else " ".join(map(self._factor, part)) or "1"
            for part in (top, bottom)
        )
        small = all(f.is_Atom for f in top) and all(f.is_Integer for f in bottom)
        fraction = r"\tfrac" if small else r"\frac"
        return " ".join([f"{sign}{fraction}{{{above}}}{{{below}}}", *products])


def _is_named(factor: sp.Expr) -> bool:
    """Whether a factor is a power of a function that is known only by its name."""
    return isinstance(factor.as_base_exp()[0], AppliedUndef)


def _raised(base: sp.Expr, power: sp.Expr) -> sp.Expr:
    return base if power == 1 else sp.Pow(base, power, evaluate=False)


def _turned(factor: sp.Expr) -> tuple[int, sp.Expr]:
    """A power of sinh or cosh with its argument negated, and the sign that this costs."""
    base, power = factor.as_base_exp()
    sign = (-1) ** int(power) if base.func in _ODD else 1
    return int(sign), _raised(base.func(-base.args[0], evaluate=False), power)


def _argument(factor: sp.Expr) -> list[sp.Expr]:
    """The terms in the argument of an integer power of sinh or cosh; none for anything else."""
    base, power = factor.as_base_exp()
    return _terms(base.args[0]) if base.func in _ODD + _EVEN and power.is_Integer else []


def _tidy(expr: sp.Expr) -> tuple[sp.Expr, list[sp.Expr]]:
    """The coefficient and the ordered factors of a product, with as few minus signs as may be."""
    coefficient, rest = expr.as_coeff_Mul()
    factors, exponent = [], sp.S.Zero
    for factor in sp.Mul.make_args(rest):
        if isinstance(factor, sp.exp):
            exponent += factor.args[0]
            continue
        if (terms := _argument(factor)) and _negative(terms[0]):
            sign, factor = _turned(factor)
            coefficient *= sign
        factors.append(factor)
    factors = sorted(factors + ([sp.exp(exponent)] if exponent != 0 else []), key=_factor_order)
    turnable = [f for f in factors if any(map(_negative, _argument(f))) and _turned(f)[0] < 0]
    if coefficient < 0 and turnable:
        best = max(
            turnable, key=lambda f: any(_negative(t) and "xi" in str(t) for t in _argument(f))
        )
        factors[factors.index(best)], coefficient = _turned(best)[1], -coefficient
    return coefficient, factors or [sp.S.One]


def signed(term: str) -> str:
    """A term as it stands after another in a sum."""
    return f"- {term[1:]}" if term.startswith("-") else f"+ {term}"


def latex(expression: object) -> str:
    r"""Typeset a formula in the paper's style.

    Args:
        expression: A SymPy expression or matrix. Text is taken to be LaTeX already.

    Returns:
        LaTeX, without dollar signs.

    >>> print(book.latex(sp.sinh(sp.Symbol("xi") - sp.Symbol("u"))))
    \sinh(\xi - u)
    """
    if isinstance(expression, str):
        return expression
    settings = {"mat_str": "pmatrix", "mat_delim": "", "imaginary_unit": "ri"}
    text = _PaperPrinter(settings).doprint(sp.sympify(expression))
    return re.sub(r"\\,(?=\}|$|\\,| [-+&])", "", text)
