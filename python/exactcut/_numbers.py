"""Python's numbers as exact ones, and exact ones as text."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Literal, Union, get_args

Exact = Union[int, Fraction]
Floats = Literal["decimal", "double", "simplest"]

# As for --numbers simplest: a fraction five digits shorter than the decimal is rarely chance.
_SIMPLE_DIGITS = 10
_ROUNDED_DIGITS = 15


class Reader:
    """Reads numbers exactly, and floats as the caller chose."""

    def __init__(self, floats: Floats) -> None:
        if floats not in get_args(Floats):
            raise ValueError(f"floats must be 'decimal', 'double' or 'simplest', not {floats!r}")
        self._floats = floats
        self._known: dict[float, Exact] = {}

    def finite(self, value: object, what: str) -> Exact:
        if type(value) is int:
            return value
        number = self._extended(value, what)
        if isinstance(number, float):
            raise ValueError(f"{what} must be finite, but holds {value!r}")
        return number

    def limit(self, value: object, sign: int, what: str) -> Exact | None:
        """Return a lower (sign -1) or upper (sign 1) limit, or None if there is none."""
        number = None if value is None else self._extended(value, what)
        if not isinstance(number, float):
            return number
        if number != sign * math.inf:
            raise ValueError(f"{what} cannot have {value!r} as its {'upper' if sign > 0 else 'lower'} limit")
        return None

    def _extended(self, value: object, what: str) -> Exact | float:
        """Return an exact number, or a float that is infinite or NaN."""
        if isinstance(value, float):
            if not math.isfinite(value):
                return float(value)
            if value not in self._known:
                self._known[value] = self._float(float(value), float.__repr__(value))
            return self._known[value]
        if isinstance(value, numbers.Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, (str, Decimal)):
            try:
                return parse(str(value)) if "/" in str(value) or Decimal(value).is_finite() else float(value)
            except (InvalidOperation, ValueError, OverflowError, ZeroDivisionError):
                raise ValueError(f"{what} holds {value!r}, which is not a number") from None
        if isinstance(value, numbers.Real):  # NumPy's other floats print their own shortest decimal
            return self._float(value, str(value)) if math.isfinite(value) else float(value)
        raise TypeError(f"{what} holds a {type(value).__name__} where a number belongs")

    def _float(self, value: float | numbers.Real, shortest: str) -> Exact:
        decimal = Decimal(shortest)
        if self._floats == "double":
            number = Fraction(*getattr(value, "as_integer_ratio")())
        elif self._floats == "simplest" and len(decimal.normalize().as_tuple().digits) >= _ROUNDED_DIGITS:
            number = _simplest(float(value)) or Fraction(decimal)
        else:
            number = Fraction(decimal)
        return number.numerator if number.denominator == 1 else number


def _simplest(value: float) -> Fraction | None:
    """Return the first convergent of value that rounds to it, if that is short."""
    top, bottom = abs(value).as_integer_ratio()
    p, q, earlier_p, earlier_q = 1, 0, 0, 1
    while bottom:
        (whole, bottom), top = divmod(top, bottom), bottom
        p, q, earlier_p, earlier_q = whole * p + earlier_p, whole * q + earlier_q, p, q
        if p * q > 10**_SIMPLE_DIGITS:
            break
        if p / q == abs(value):
            return Fraction(p if value > 0 else -p, q)
    return None


# Both directions go through Decimal, because int refuses text of more than 4300 digits.

def parse(text: str) -> Fraction:
    top, slash, bottom = text.partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom)) if slash else Fraction(Decimal(top))


def spell(number: Exact) -> str:
    try:
        return str(number)
    except ValueError:
        return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"
