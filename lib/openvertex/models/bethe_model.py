"""What the paper's models share: a parameter λ, closed formulas, and a Bethe solution."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Generic, Self, TypeAlias, TypeVar, cast

from openvertex.algebra.arguments import integer, parameter
from openvertex.algebra.functions import Indexed, Scalar, Values, is_sympy, product
from openvertex.algebra.tensors import Matrix, diagonal, matrix
from openvertex.models.base import Boundary, VertexModel, require_boundary
from openvertex.models.closed_form import ClosedForm
from openvertex.models.scattering import each_root

#: The roots of a state: one list, or a tuple of lists if the ansatz is nested.
Roots: TypeAlias = Values | tuple[Values, ...]
Wall = TypeVar("Wall", bound=Boundary)

SITES = Indexed("omega", "i", "N")


@dataclass(frozen=True)
class Chain(Generic[Wall]):
    """A model's closed formulas, for given walls and sites. `model.chain(…)` makes one.

    Roots that are left out become symbols, so that the formula is ready to be shown.

    Attributes:
        omega: The inhomogeneities ωᵢ of (2.2): numbers, or symbols.
        left: The boundary that gives K⁺.
        right: The boundary that gives K⁻.

    >>> model = ov.SixVertex(0.4)
    >>> chain = model.chain(model.boundary(xi=0.9), omega=[0, 0])
    >>> t = ov.Strip(model, 2, model.boundary(xi=0.9)).sklyanin(0.3, sector=0)
    >>> bool(np.isclose(chain.eigenvalue(0.3, roots=[]), t.eigenvalues()[0]))
    True
    """

    omega: Values
    left: Wall
    right: Wall

    @property
    def model(self) -> "BetheModel[Wall]":
        """The model whose formulas solve this pair of walls."""
        return cast(BetheModel[Wall], self.left.model).solution(self.left, self.right)

    @property
    def sites(self) -> list[Scalar]:
        """The inhomogeneities as a list, if they are not left as symbols."""
        if isinstance(self.omega, Indexed):
            raise TypeError("the sites of this chain are symbols; give model.chain an omega")
        return list(self.omega)

    def bulk(self, weight: Callable[[Scalar], Scalar], u: Scalar) -> Scalar:
        """The product of weight(u + ωᵢ) weight(u − ωᵢ) over the sites."""
        return product(lambda w: weight(u + w) * weight(u - w), self.omega)

    def eigenvalue_terms(self, u: Scalar, roots: Roots | None = None) -> list[Scalar]:
        """The terms of the eigenvalue Λ(u, ω) of Sklyanin's transfer matrix, for these roots."""
        if roots is None:
            levels = self.model.root_symbols
            roots = levels if len(levels) > 1 else levels[0]
        return list(self.model.eigenvalue_terms(u, roots, self))

    def eigenvalue(self, u: Scalar, roots: Roots | None = None) -> Scalar:
        """The eigenvalue Λ(u, ω) of Sklyanin's transfer matrix, for these roots."""
        return sum(self.eigenvalue_terms(u, roots))

    def bethe_equation(
        self, root: Scalar = None, others: Values | None = None, level: int = 1, *rest: Values
    ) -> tuple[Scalar, Scalar]:
        """The two sides of the Bethe equation of one root, given the others of its level.

        In a nested ansatz `level` is 1 or 2, and the roots of the other level come last.
        """
        levels = list(self.model.root_symbols)
        own = levels.pop(integer(level, "level", 1, len(levels)) - 1)
        root = _kth(own) if root is None else root
        others = replace(own, skip="k") if others is None else others
        return self.model.level_equation(level, root, others, self, *(rest or levels))

    def boundary_factor(self, root: Scalar = None) -> Scalar:
        """What the walls give to the Bethe equation of a root of the first level."""
        root = _kth(self.model.root_symbols[0]) if root is None else root
        return self.model.boundary_factor(root, self)


def _kth(roots: Indexed) -> Scalar:
    import sympy

    return sympy.Symbol(replace(roots, index="k").member)


@dataclass(frozen=True)
class BetheModel(ClosedForm, VertexModel, Generic[Wall]):
    """A model with a known eigenvalue Λ(u, ω).

    Λ is a sum of terms. Each is a known function times ratios of shifted Q's, where Q is the
    polynomial in cosh(`root_scale` · u) that vanishes at the roots. Every term but the first
    vanishes at the 2N points ±ωᵢ. That is all that the solver needs to know.
    """

    lam: Scalar

    root_scale: ClassVar[int] = 2
    #: Symbols for the roots of each level.
    root_symbols: ClassVar[tuple[Indexed, ...]] = (Indexed("u", "j", "M"),)
    #: What to add to the refusal of a λ at which R(0) vanishes.
    singular_hint: ClassVar[str] = "use another lam"
    #: The sign that the right-hand side of the crossing relation (2.9) needs.
    crossing_sign: ClassVar[int] = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "lam", parameter(self.lam, "lam"))
        if not self._is_rounded:
            return
        try:
            regular = self.R(0)[0, 0] != 0
        except ValueError:
            raise ValueError(
                f"lam = {self.lam} overflows the weights; use a smaller real part"
            ) from None
        if not regular:
            raise ValueError(
                f"lam = {self.lam} is singular: R(0) vanishes there, so regularity (2.6) fails "
                f"and the transfer matrix cannot be normalised; {self.singular_hint}"
            )

    @property
    def states(self) -> int:
        return len(self.charges or ())

    @property
    def is_symbolic(self) -> bool:
        return is_sympy(self.lam)

    @property
    def M(self) -> Matrix:
        return self._constant(diagonal(*[1] * self.states))

    @property
    def V(self) -> Matrix | None:
        """The matrix V of the crossing relation (2.9), or None if only (5.2) holds."""
        return None

    def _constant(self, rows: Sequence[Sequence[Scalar]]) -> Matrix:
        """A matrix that is SymPy's whenever λ is."""
        return matrix([[entry + 0 * self.lam for entry in row] for row in rows])

    def R_slope(self) -> Matrix:
        return self._slope(type(self)._R)

    def generic(self) -> tuple[Self, dict[Scalar, Scalar]]:
        import sympy

        lam = sympy.Symbol("lambda")
        return replace(self, lam=lam), {lam: self.lam}

    def chain(
        self,
        left: Boundary | None = None,
        right: Boundary | None = None,
        omega: Values = SITES,
    ) -> Chain[Wall]:
        """The closed formulas of this model, for a pair of walls.

        Args:
            left: The left boundary. By default the walls have the symbols ξ₊ and ξ₋.
            right: The right boundary; by default the same as the left.
            omega: The inhomogeneities; by default symbols.

        Returns:
            The chain, which gives the eigenvalue and the Bethe equations.

        >>> ov.SixVertex(sp.Symbol("lambda")).chain().bethe_equation(others=[])[1]
        1
        """
        if left is None:
            import sympy

            left, other = map(self._symbolic_wall, sympy.symbols("xi_+ xi_-"))
            right = right or other
        for name, edge in ("left", left), ("right", right or left):
            require_boundary(edge, name, self)
        self.solution(left, right or left)  # refuses walls that have no formulas
        return Chain(omega, cast(Wall, left), cast(Wall, right or left))

    def _symbolic_wall(self, xi: Scalar) -> Boundary:
        raise TypeError("left must be given, since this model has several kinds of boundary")

    @abstractmethod
    def eigenvalue_terms(self, u: Scalar, roots: Roots, chain: Chain[Wall]) -> Iterator[Scalar]:
        """The terms of Λ(u, ω), one at a time."""

    @abstractmethod
    def bethe_equation(
        self, root: Scalar, others: Values, chain: Chain[Wall]
    ) -> tuple[Scalar, Scalar]:
        """The two sides of the Bethe equation of one root, given the other roots."""

    @abstractmethod
    def boundary_factor(self, root: Scalar, chain: Chain[Wall]) -> Scalar:
        """What the walls give to the left side of that equation."""

    def level_equation(
        self, level: int, root: Scalar, others: Values, chain: Chain[Wall], *rest: Values
    ) -> tuple[Scalar, Scalar]:
        """The Bethe equation of a root on any level, given the roots `rest` of the other."""
        return self.bethe_equation(root, others, chain)

    def eigenvalue(self, u: Scalar, roots: Roots, chain: Chain[Wall]) -> Scalar:
        """The eigenvalue Λ(u, ω) of Sklyanin's transfer matrix."""
        return sum(self.eigenvalue_terms(u, roots, chain))

    def bethe_equations(self, roots: Roots, chain: Chain[Wall]) -> list[tuple[Scalar, Scalar]]:
        """The two sides of every Bethe equation."""
        levels = self.levels(roots)
        return [
            self.level_equation(k + 1, root, others, chain, *levels[:k], *levels[k + 1 :])
            for k, level in enumerate(levels)
            for root, others in each_root(level)
        ]

    def levels(self, roots: Roots) -> Sequence[Scalar]:
        """The roots of each level."""
        return [roots] if len(self.root_symbols) == 1 else cast(Sequence[Values], roots)

    def solution(self, left: Boundary, right: Boundary) -> "BetheModel[Wall]":
        """The model whose formulas solve this pair of boundaries."""
        for side, edge in ("left", left), ("right", right):
            if not isinstance(edge, ClosedForm):
                raise ValueError(
                    f"the {side} boundary was given as a matrix K, for which no Bethe equations "
                    "are known; make it from the model's own parameters, or use t.eigenvalues()"
                )
        return self

    def has_quantum_group(self, left: Wall, right: Wall) -> bool:
        """Whether a quantum group commutes with t for this pair of boundaries."""
        return False
