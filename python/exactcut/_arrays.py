"""SciPy's arguments as a model. Arrays are known by what they can do, so NumPy and SciPy need not be there."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._model import Model, Row, Terms, Variable
from ._numbers import Reader

# A number, or lists, a NumPy array, a sparse matrix or a pandas table of numbers.
Array = Any


@dataclass(frozen=True)
class Bounds:
    """As scipy.optimize.Bounds, but it keeps its numbers as they are. None is no bound."""

    lb: Array = None
    ub: Array = None


@dataclass(frozen=True)
class LinearConstraint:
    """lb <= A @ x <= ub. As scipy.optimize.LinearConstraint, which would round fractions to floats."""

    A: Array
    lb: Array = None
    ub: Array = None


def _plain(value: Array) -> Array:
    """Return an array as nested lists, and a scalar as it is."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if hasattr(value, "dtype"):
        if value.dtype.kind != "f" or value.dtype.itemsize == 8:
            return value.tolist()
        # tolist would widen a float32 0.1 to the double 0.10000000149.
        return [_plain(item) for item in value.__array__()] if value.ndim else value[()]
    return list(value) if isinstance(value, Iterable) and not isinstance(value, (str, bytes, dict)) else value


def _is_list(value: Array) -> bool:
    return isinstance(_plain(value), list)


def _items(values: list[Array]) -> list[Array]:
    return [value if type(value) in (int, float) else _plain(value) for value in values]


def vector(value: Array, what: str, size: int | None = None, broadcast: bool = True) -> list[Array]:
    plain = _plain(value)
    items = _items(plain) if isinstance(plain, list) else [plain]
    if len(items) == 1 and isinstance(items[0], list):  # a matrix of one row
        items = _items(items[0])
    items = [item[0] if isinstance(item, list) and len(item) == 1 else item for item in items]  # or of one column
    if size is None or len(items) == size:
        return items
    if len(items) == 1 and broadcast:
        return items * size
    raise ValueError(f"{what} has {len(items)} entries where {size} are needed")


def _matrix(value: Array, width: int, read: Reader, what: str) -> list[Terms]:
    if hasattr(value, "tocsr"):
        sparse = value.reshape(1, -1).tocsr() if len(value.shape) == 1 else value.tocsr()
        if sparse.shape[1] != width:
            raise ValueError(f"{what} has {sparse.shape[1]} columns, but c has {width} entries")
        terms = [(j, read.finite(a, what)) for j, a in zip(sparse.indices.tolist(), _plain(sparse.data))]
        starts = sparse.indptr.tolist()
        return [terms[start:end] for start, end in zip(starts, starts[1:])]
    plain = _plain(value)
    rows = _items(plain) if isinstance(plain, list) else [plain]
    if rows and not isinstance(rows[0], list):
        rows = [rows]
    for row in rows:
        if not isinstance(row, list) or len(row) != width:
            raise ValueError(f"each row of {what} must have {width} entries, as c has")
    return [[(j, read.finite(a, what)) for j, a in enumerate(_items(row)) if a != 0] for row in rows]


def _rows(constraint: LinearConstraint, width: int, read: Reader) -> list[Row]:
    matrix, what = _matrix(constraint.A, width, read, "a constraint's A"), "a constraint's lb or ub"
    sides = zip(vector(constraint.lb, what, len(matrix)), vector(constraint.ub, what, len(matrix)))
    return [Row(terms, read.limit(lb, -1, what), read.limit(ub, 1, what)) for terms, (lb, ub) in zip(matrix, sides)]


def _variables(c: Array, bounds: Bounds, integrality: Array, read: Reader) -> list[Variable]:
    costs = [read.finite(cost, "c") for cost in vector(c, "c")]
    if not costs:
        raise ValueError("c must have at least one entry")
    kinds = vector(0 if integrality is None else integrality, "integrality", len(costs))
    if any(kind not in (0, 1, 2, 3) for kind in kinds):
        raise ValueError("integrality must hold 0 (continuous), 1 (integer), 2 (semi-continuous) or 3 (semi-integer)")
    lowers, uppers = vector(bounds.lb, "bounds", len(costs)), vector(bounds.ub, "bounds", len(costs))
    return [
        Variable(cost, read.limit(lb, -1, "bounds"), read.limit(ub, 1, "bounds"), kind in (1, 3), kind in (2, 3))
        for cost, lb, ub, kind in zip(costs, lowers, uppers, kinds)
    ]


def _constraints(given: Array) -> list[LinearConstraint]:
    def is_object(value: Array) -> bool:
        return hasattr(value, "lb") and hasattr(value, "ub")

    def is_constraint(value: Array) -> bool:
        """Tell (A, lb, ub) from a row or a matrix, whose items all have one depth."""
        if not isinstance(value, (tuple, list)) or not 1 <= len(value) <= 3:
            return is_object(value)
        return _depth(value[0]) == 2 or len({_depth(item) for item in value}) > 1

    if given is None:
        return []
    if is_object(given):
        given = [given]
    elif not isinstance(given, Iterable) or hasattr(given, "shape"):
        raise ValueError("constraints must be a LinearConstraint, a tuple (A, lb, ub), or a list of those")
    given = list(given)
    if given and not is_constraint(given[0]):
        given = [given]
    try:
        return [LinearConstraint(one.A, one.lb, one.ub) if is_object(one) else LinearConstraint(*one) for one in given]
    except TypeError:
        raise ValueError("each constraint must be a LinearConstraint or a tuple (A, lb, ub)") from None


def _depth(value: Array) -> int:
    if hasattr(value, "shape"):
        return len(value.shape)
    return 1 + (_depth(value[0]) if value else 0) if isinstance(value, (list, tuple, range)) else 0


def milp_model(c: Array, integrality: Array, bounds: Array, constraints: Array, read: Reader) -> Model:
    if bounds is None:
        bounds = Bounds(0)
    elif not hasattr(bounds, "lb"):
        if not _is_list(bounds) or len(bounds) > 2:
            raise ValueError("bounds must be a Bounds or a pair (lb, ub)")
        bounds = Bounds(*bounds)
    variables = _variables(c, bounds, integrality, read)
    return Model(variables, [row for one in _constraints(constraints) for row in _rows(one, len(variables), read)])


def linprog_model(c: Array, A_ub: Array, b_ub: Array, A_eq: Array, b_eq: Array, bounds: Array, integrality: Array,
                  read: Reader) -> tuple[Model, int]:
    """Return the model and the number of its inequalities, which come first."""
    if not hasattr(bounds, "lb"):
        pairs = _items(_plain(bounds)) if _is_list(bounds) else bounds
        if pairs is None or pairs == []:
            pairs = [[0, None]]
        elif not isinstance(pairs, list) or not isinstance(pairs[0], list):
            pairs = [pairs]
        if any(not isinstance(pair, list) or len(pair) != 2 for pair in pairs):
            raise ValueError("bounds must be a pair (min, max), or one such pair for each variable")
        # In an array of floats, None has become NaN.
        bounds = Bounds(*([None if pair[k] != pair[k] else pair[k] for pair in pairs] for k in (0, 1)))
    variables = _variables(c, bounds, integrality, read)

    def block(kind: str, matrix: Array, side: Array) -> list[Row]:
        terms = [] if matrix is None else _matrix(matrix, len(variables), read, "A_" + kind)
        sides = vector([] if side is None else side, "b_" + kind, len(terms), broadcast=False)
        numbers = [read.finite(b, "b_" + kind) for b in sides]
        return [Row(row, b if kind == "eq" else None, b) for row, b in zip(terms, numbers)]

    inequalities = block("ub", A_ub, b_ub)
    return Model(variables, inequalities + block("eq", A_eq, b_eq)), len(inequalities)
