"""The states of a row of edges, all of them or those of one sector, in `np.kron` order."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from openvertex.engine.memory import require_memory

Charge = tuple[int, ...]

# Counting stops here. Three-state strips of 12,000 sites still have an exact dimension.
_MOST_BITS = 20_000


@dataclass(frozen=True)
class Basis:
    """The states of `width` edges whose charges add up to `total`, in ascending kron order.

    `charges` holds one tuple of integers for each state of an edge; the tuples are empty if
    nothing is conserved. With `total=None` the basis is the whole space.
    """

    charges: tuple[Charge, ...]
    width: int
    total: Charge | None = None

    @property
    def edge_charges(self) -> tuple[Charge, ...]:
        """The charges that select the states: none in the whole space."""
        return ((),) * len(self.charges) if self.total is None else self.charges

    @property
    def is_empty(self) -> bool:
        """Whether no state has the charge asked for."""
        return self.total is not None and next(self._occupations(), None) is None

    @cached_property
    def dimension(self) -> int:
        """The number of states, counted without listing them."""
        if self.total is None:
            self._require_countable(self.width * math.log(len(self.charges)))
            return int(len(self.charges) ** self.width)
        count, term, last = 0, 0, None
        for now in self._occupations():
            self._require_countable(
                math.lgamma(self.width + 1) - sum(math.lgamma(k + 1) for k in now)
            )
            term = _multinomial(now) if last is None else _next_multinomial(term, last, now)
            count, last = count + term, now
        return count

    def states(self) -> np.ndarray:
        """The array (dimension × width) of edge states, counted from 0, site 1 first."""
        require_memory(
            (2 * self.width + 32) * self.dimension,
            f"the list of the states of width {self.width}",
            "take a narrower strip or a smaller sector",
        )
        states = np.empty((self.dimension, self.width), dtype=np.int16)
        for site, prefixes in enumerate(self.prefixes()):
            # Each state of this site begins where the one before it ends.
            steps = np.zeros(self.dimension + 1, dtype=np.int16)
            for rest, starts in prefixes.items():
                for state, (_, offset, length) in enumerate(self.branches(site, rest)):
                    steps[starts + offset] += state
                    steps[starts + offset + length] -= state
            states[:, site] = np.cumsum(steps[:-1])
        return states

    def product_state(self, factors: np.ndarray) -> np.ndarray:
        """The entries in this basis of the Kronecker product of the rows of `factors`."""
        tails = {rest: np.ones(1, factors.dtype) for rest in self.counts[-1]}
        for site in reversed(range(self.width)):
            later, tails = tails, {}
            for rest in self.counts[site]:
                branches = zip(factors[site], self.branches(site, rest), strict=True)
                parts = [factor * later[left] for factor, (left, _, length) in branches if length]
                tails[rest] = np.concatenate(parts)
        return tails[self.total or ()]

    @cached_property
    def counts(self) -> list[dict[Charge, int]]:
        """`counts[i][q]`: the number of ways for the sites from i on to carry the charge q."""
        charges, total = self.edge_charges, self.total or ()
        bounds = [(min(column), max(column)) for column in zip(*charges, strict=True)]
        counts = [{(0,) * len(total): 1}]
        for before in reversed(range(self.width)):
            grown: dict[Charge, int] = {}
            for rest, count in counts[-1].items():
                for charge in charges:
                    key = plus(rest, charge)
                    needed = zip(minus(total, key), bounds, strict=True)
                    if all(before * low <= q <= before * high for q, (low, high) in needed):
                        grown[key] = grown.get(key, 0) + count
            counts.append(grown)
        return counts[::-1]

    def branches(self, site: int, rest: Charge) -> Iterator[tuple[Charge, int, int]]:
        """For each state of `site`: the charge then left of `rest`, its offset and its length."""
        offset = 0
        for charge in self.edge_charges:
            left = minus(rest, charge)
            length = self.counts[site + 1].get(left, 0)
            yield left, offset, length
            offset += length

    def prefixes(self) -> Iterator[dict[Charge, np.ndarray]]:
        """For i = 0, 1, …: where each state of the first i sites begins, by the charge left over.

        In kron order the states that agree on their first i sites are adjacent, and the layout
        of that stretch depends only on the charge left for the other sites.
        """
        starts = {self.total or (): np.zeros(1, dtype=np.intp)}
        for site in range(self.width):
            yield starts
            parts: dict[Charge, list[np.ndarray]] = {}
            for rest, begin in starts.items():
                for left, offset, length in self.branches(site, rest):
                    if length:
                        parts.setdefault(left, []).append(begin + offset)
            starts = {q: np.sort(np.concatenate(p), kind="stable") for q, p in parts.items()}

    def _occupations(self) -> Iterator[tuple[int, ...]]:
        return _occupations(self.charges, self.width, self.total or ())

    def _require_countable(self, logarithm: float) -> None:
        if logarithm > _MOST_BITS * math.log(2):
            raise ValueError(
                f"a strip of width {self.width} has more than 10^{int(logarithm / math.log(10))} "
                "states here, and no vector of them fits in memory; take a narrower strip or a "
                "smaller sector, or solve the Bethe equations with leading_state"
            )


def plus(first: Charge, second: Charge) -> Charge:
    """The sum of two charges."""
    return tuple(a + b for a, b in zip(first, second, strict=True))


def minus(first: Charge, second: Charge) -> Charge:
    """The difference of two charges."""
    return tuple(a - b for a, b in zip(first, second, strict=True))


@lru_cache(maxsize=128)
def charge_classes(charges: tuple[Charge, ...], sites: int) -> dict[Charge, np.ndarray]:
    """The kron indices of all the states of a few sites, in ascending order, by total charge."""
    if sites == 0:
        return {(0,) * len(charges[0]): np.zeros(1, dtype=np.intp)}
    parts: dict[Charge, list[np.ndarray]] = {}
    for state, charge in enumerate(charges):
        for rest, indices in charge_classes(charges, sites - 1).items():
            parts.setdefault(plus(charge, rest), []).append(
                state * len(charges) ** (sites - 1) + indices
            )
    return {charge: np.concatenate(part) for charge, part in parts.items()}


def _occupations(
    charges: tuple[Charge, ...], sites: int, total: Charge
) -> Iterator[tuple[int, ...]]:
    """How many of the sites can be in each edge state, given their total charge."""
    first, others = charges[0], charges[1:]
    if not others:
        if total == tuple(sites * q for q in first):
            yield (sites,)
        return
    fewest, most = 0, sites
    for q, wanted, column in zip(first, total, zip(*others, strict=True), strict=True):
        # The other sites must supply the rest: (sites − k) low ≤ wanted − k q ≤ (sites − k) high.
        low, high = min(column), max(column)
        for slope, bound in (q - low, wanted - sites * low), (high - q, sites * high - wanted):
            if slope > 0:
                most = min(most, bound // slope)
            elif slope < 0:
                fewest = max(fewest, -(bound // -slope))
            elif bound < 0:
                return
    for k in range(fewest, most + 1):
        rest = minus(total, tuple(k * q for q in first))
        for tail in _occupations(others, sites - k, rest):
            yield (k, *tail)


def _multinomial(parts: tuple[int, ...]) -> int:
    return math.prod(math.comb(sum(parts[: i + 1]), k) for i, k in enumerate(parts))


def _next_multinomial(value: int, old: tuple[int, ...], new: tuple[int, ...]) -> int:
    """The multinomial coefficient of `new` from that of a nearby `old` with the same sum."""
    pairs = list(zip(old, new, strict=True))
    value *= math.prod(math.perm(a, a - b) for a, b in pairs if a > b)
    return value // math.prod(math.perm(b, b - a) for a, b in pairs if b > a)
