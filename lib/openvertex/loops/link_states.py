"""Link states: which edges of a row are occupied, and how the lattice below joins them.

A set of states is an int8 array `partners[site, state]`. It holds the site at the other end of
the strand, or EMPTY, or LINE for a through-line, whose other end is at the foot of the strip.
Nothing here knows of weights or arrows.
"""

from dataclasses import dataclass
from math import comb, prod

import numpy as np

EMPTY, LINE = -1, -2


@dataclass(frozen=True)
class LinkStates:
    """The link states on `width` sites with `lines` indistinguishable through-lines.

    Dense states have no empty site. Without crossings no arc crosses another or covers a line.
    """

    width: int
    lines: int
    dense: bool
    crossings: bool

    @property
    def dimension(self) -> int:
        """The number of states, counted without listing them."""
        counts = [self.width] if self.dense else range(self.width + 1)
        return sum(comb(self.width, k) * self._pairings(k) for k in counts)

    def _pairings(self, occupied: int) -> int:
        arcs, odd = divmod(occupied - self.lines, 2)
        if odd or arcs < 0:
            return 0
        if self.crossings:
            return comb(occupied, self.lines) * prod(range(1, 2 * arcs, 2))
        return comb(occupied, arcs) * (self.lines + 1) // (occupied - arcs + 1)

    def partners(self) -> np.ndarray:
        """List the states in the order of the basis, which is that of increasing `keys`."""
        partners = np.full((self.width, 1), EMPTY, dtype=np.int8)
        for site in range(self.width):
            partners = np.concatenate(self._extensions(partners, site), axis=1)
        return partners.take(np.argsort(self.keys(partners), kind="stable"), axis=1)

    def _extensions(self, partners: np.ndarray, site: int) -> list[np.ndarray]:
        """Fill `site` in every way that leaves room to end with the right number of lines."""
        excess = (partners[:site] == LINE).sum(axis=0, dtype=np.int16) - self.lines
        room = self.width - site - 1
        pieces = [] if self.dense else [partners.compress(abs(excess) <= room, axis=1)]
        pieces.append(partners.compress(abs(excess + 1) <= room, axis=1))
        pieces[-1][site] = LINE
        may_close = abs(excess - 1) <= room
        for other in reversed(range(site)):
            chosen = may_close & (partners[other] == LINE)
            pieces.append(partners.compress(chosen, axis=1))
            pieces[-1][site], pieces[-1][other] = other, site
            if not self.crossings:  # only the nearest open strand can be reached
                may_close &= ~chosen
        return pieces

    def keys(self, partners: np.ndarray) -> np.ndarray:
        """Return a different integer for each state, with one digit a site.

        The digit is 0 for an empty site, 1 for a line or the left end of an arc, and 2 for a
        right end, to which crossings add the position of the left end.
        """
        bases = [site + 2 if self.crossings else 3 for site in range(self.width)]
        keys = np.zeros(partners.shape[1], dtype=np.int64 if prod(bases) < 2**63 else object)
        for site in reversed(range(self.width)):
            row = partners[site]
            closes = (row.view(np.uint8) < site).view(np.int8)
            digit = (row != EMPTY) + (closes * (row + 1) if self.crossings else closes)
            keys *= bases[site]
            keys += digit
        return keys

    def words(self) -> list[str]:
        """Spell the states: "." is empty, "|" a line, and an arc is "()", or a letter twice."""

        def letter(site: int, partner: int) -> str:
            if partner < 0:
                return "." if partner == EMPTY else "|"
            if self.crossings:
                return chr(ord("a") + min(site, partner))
            return "(" if site < partner else ")"

        return ["".join(letter(*end) for end in enumerate(s)) for s in self.partners().T.tolist()]

    def states(self) -> np.ndarray:
        """The words, as an array."""
        return np.array(self.words())


def _point_back(partners: np.ndarray, ends: np.ndarray, to: np.ndarray | int) -> None:
    """In each state whose entry in `ends` is a site, make `to` the partner of that site."""
    states = np.flatnonzero(ends >= 0)
    partners[ends[states], states] = to if isinstance(to, int) else to[states]


def join(partners: np.ndarray, i: int, j: int) -> None:
    """Tie the strands at sites i and j to each other, in place, which leaves both sites empty."""
    first, second = partners[i].copy(), partners[j].copy()
    _point_back(partners, first, second)
    _point_back(partners, second, first)
    partners[i] = partners[j] = EMPTY


def rejoin(partners: np.ndarray, i: int, j: int) -> None:
    """As `join`, and then make a new arc from site i to site j."""
    join(partners, i, j)
    partners[i], partners[j] = j, i


def exchange(partners: np.ndarray, i: int, j: int) -> None:
    """Exchange the contents of sites i and j, in place; they must not be ends of one arc."""
    partners[[i, j]] = partners[[j, i]]
    _point_back(partners, partners[i], i)
    _point_back(partners, partners[j], j)
