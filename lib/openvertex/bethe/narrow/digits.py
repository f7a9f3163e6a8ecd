"""Long arithmetic on whole matrices, at the speed of BLAS.

An array of long numbers is held as its digits: x = Σₖ x[k] / BASE^k, where x[k] is an array of
complex doubles with integer parts. A product of two arrays of digits is then exact in floating
point, for thousands of terms in each sum whatever their signs, and far more if the signs vary.
"""

import numpy as np
from flint import acb, arb

DIGIT_BITS = 20
BASE = 2.0**DIGIT_BITS
#: The largest size of a digit, and so of a number.
HALF = BASE / 2


def to_digits(values: np.ndarray, count: int) -> np.ndarray:
    """The first `count` digits of an array of FLINT numbers."""
    unit = arb(2) ** (DIGIT_BITS * (count - 1))
    parts = [part.mid() * unit for value in values.flat for part in (value.real, value.imag)]
    rest = np.array([int(part.mid().floor().mid().unique_fmpz()) for part in parts], dtype=object)
    digits = np.empty((count, len(rest)))
    for k in range(count - 1, 0, -1):
        digits[k], rest = rest & (int(BASE) - 1), rest >> DIGIT_BITS
    digits[0] = rest
    return carry(digits.view(complex).reshape(count, *values.shape))


def from_digits(digits: np.ndarray) -> np.ndarray:
    """The array of FLINT numbers that has these digits."""
    whole = np.zeros(2 * digits[0].size, dtype=object)
    for digit in digits:
        whole = (whole << DIGIT_BITS) + digit.ravel().view(float).astype(np.int64).astype(object)
    unit = arb(2) ** (-DIGIT_BITS * (len(digits) - 1))
    values = [(acb(real, imag) * unit).mid() for real, imag in whole.reshape(-1, 2)]
    return np.array(values, dtype=object).reshape(digits.shape[1:])


def rounded(digits: np.ndarray) -> np.ndarray:
    """The numbers in double precision, if the first digit is not zero throughout."""
    return np.tensordot(BASE ** -np.arange(len(digits[:5])), digits[:5], 1)


def carry(digits: np.ndarray) -> np.ndarray:
    """Bring every digit but the first within ±HALF, in place."""
    parts = digits.view(float)
    for k in range(len(parts) - 1, 0, -1):
        excess = np.rint(parts[k] / BASE)
        parts[k] -= excess * BASE
        parts[k - 1] += excess
    return digits


def product(a: np.ndarray, b: np.ndarray, count: int) -> np.ndarray:
    """The first `count` digits of the matrix product a b / BASE, before their carries.

    Each digit is one product in BLAS: some digits of a, side by side, times as many of b, stacked.
    """
    a, b, (rows, inner) = a[:count], b[:count], a.shape[1:]
    row, column = a[::-1].swapaxes(0, 1).reshape(rows, -1), b.reshape(-1, b.shape[2])
    result = np.zeros((count + 1, rows, b.shape[2]), dtype=complex)
    for k in range(min(count, len(a) + len(b) - 1)):
        first, stop = max(0, k + 1 - len(a)) * inner, min(k + 1, len(b)) * inner
        shift = (len(a) - 1 - k) * inner
        np.matmul(row[:, first + shift : stop + shift], column[first:stop], out=result[k + 1])
    result[-2] += np.rint(result[-1] / BASE)
    return result[:-1]


def split(values: np.ndarray) -> np.ndarray:
    """The three digits that hold an array of doubles."""
    digits = np.zeros((3, *values.shape), dtype=complex)
    for digit in digits:
        np.rint(values, out=digit)
        values = (values - digit) * BASE
    return digits
