"""Stand-ins for scipy.optimize.milp and linprog, and audits of what those return."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Protocol

from ._arrays import Array, linprog_model, milp_model, vector
from ._files import Audit, Solution
from ._model import Model
from ._numbers import Floats, Reader
from ._process import ExactcutWarning, Flag

_CODES = {"optimal": 0, "infeasible": 2, "unbounded": 3}
_LIMIT = 1

# SciPy's options that only tune how an answer is reached, or how wrong it may be.
_MEANINGLESS = {
    "presolve", "autoscale", "rr", "rr_method", "tol", "bland", "sparse", "simplex_dual_edge_weight_strategy",
    "primal_feasibility_tolerance", "dual_feasibility_tolerance", "ipm_optimality_tolerance",
}
_RENAMED = {"mip_rel_gap": "gap", "mip_max_nodes": "node_limit"}


@dataclass(frozen=True)
class Sensitivity:
    """How far each limit is from binding (None if it is infinite), and the objective's rate of change with it."""

    residual: list[Fraction | None]
    marginals: list[Fraction] | None

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


@dataclass
class OptimizeResult:
    """SciPy's fields, with lists of fractions for its arrays. Those from `slack` on are set by `linprog` only."""

    status: int
    """0 optimal, 1 a limit came first, 2 infeasible, 3 unbounded. All but 1 are proven."""
    success: bool
    message: str
    fun: Fraction | None
    x: list[Fraction] | None
    mip_dual_bound: Fraction | None
    mip_gap: Fraction | None
    mip_node_count: int
    nit: int
    solution: Solution = field(repr=False)
    """The whole answer, with variables named x0, x1, ... and rows r0, r1, ..."""
    slack: list[Fraction] | None = field(default=None, repr=False)
    con: list[Fraction] | None = field(default=None, repr=False)
    ineqlin: Sensitivity | None = field(default=None, repr=False)
    eqlin: Sensitivity | None = field(default=None, repr=False)
    lower: Sensitivity | None = field(default=None, repr=False)
    upper: Sensitivity | None = field(default=None, repr=False)

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


class Claim(Protocol):
    """What an audit needs of a scipy.optimize.OptimizeResult."""

    status: int
    message: str
    fun: Any
    x: Array


def milp(c: Array, *, integrality: Array = None, bounds: Array = None, constraints: Array = None,
         options: Mapping[str, Flag] | None = None, floats: Floats = "decimal") -> OptimizeResult:
    """Minimise c @ x exactly. The arguments are those of scipy.optimize.milp.

    A number may be an int, a Fraction, a Decimal, a string such as "1/3", or a float, which is read as

    - "decimal": the shortest decimal that prints it, so 0.1 is 1/10 and 1/3 is 0.3333333333333333;
    - "simplest": the same, but a long decimal is the short fraction that rounds to it, so 1/3 is a third;
    - "double": its exact binary value, which is what a floating-point solver sees.

    `options` takes SciPy's, and any flag of `exactcut solve`, such as {"certificate": "proof.vipr"}.
    """
    return _result(milp_model(c, integrality, bounds, constraints, Reader(floats)).solve(_flags(options)))


def linprog(c: Array, A_ub: Array = None, b_ub: Array = None, A_eq: Array = None, b_eq: Array = None,
            bounds: Array = (0, None), method: str = "highs", callback: None = None,
            options: Mapping[str, Flag] | None = None, x0: Array = None, integrality: Array = None, *,
            floats: Floats = "decimal") -> OptimizeResult:
    """Minimise c @ x exactly. The arguments are those of scipy.optimize.linprog; see also `milp`.

    `method` is ignored, and `x0` is a start for the search over integers.
    """
    if callback is not None:
        raise NotImplementedError("exactcut.linprog takes no callback")
    read = Reader(floats)
    model, inequalities = linprog_model(c, A_ub, b_ub, A_eq, b_eq, bounds, integrality, read)
    start = None
    if x0 is not None and any(v.integer for v in model.variables):
        start = [read.finite(value, "x0") for value in vector(x0, "x0", len(model.variables))]
    result = _result(model.solve(_flags(options), start))
    if result.x is not None:
        _add_sensitivity(result, result.x, model, inequalities)
    return result


def audit_milp(result: Claim, c: Array, *, integrality: Array = None, bounds: Array = None,
               constraints: Array = None, floats: Floats = "decimal", **flags: Flag) -> Audit:
    """Settle what scipy.optimize.milp returned for these arguments. Flags are those of `exactcut audit`."""
    read = Reader(floats)
    return _audit(result, milp_model(c, integrality, bounds, constraints, read), read, flags)


def audit_linprog(result: Claim, c: Array, A_ub: Array = None, b_ub: Array = None, A_eq: Array = None,
                  b_eq: Array = None, bounds: Array = (0, None), *, integrality: Array = None,
                  floats: Floats = "decimal", **flags: Flag) -> Audit:
    """Settle what scipy.optimize.linprog returned for these arguments. Flags are those of `exactcut audit`."""
    read = Reader(floats)
    return _audit(result, linprog_model(c, A_ub, b_ub, A_eq, b_eq, bounds, integrality, read)[0], read, flags)


def _audit(result: Claim, model: Model, read: Reader, flags: Mapping[str, Flag]) -> Audit:
    status = {0: "optimal", _LIMIT: "limit", 2: "infeasible", 3: "unbounded"}.get(result.status, "not solved")
    if any(phrase in result.message.lower() for phrase in ("unbounded or infeasible", "infeasible or unbounded")):
        status = "infeasible or unbounded"
    if result.x is None or status not in ("optimal", "limit"):
        return model.audit(status, None, None, flags)
    point = [read.finite(value, "x") for value in vector(result.x, "x", len(model.variables), broadcast=False)]
    return model.audit(status, point, None if result.fun is None else read.finite(result.fun, "fun"), flags)


def _flags(options: Mapping[str, Flag] | None) -> dict[str, Flag]:
    flags: dict[str, Flag] = {}
    for name, value in (options or {}).items():
        if name == "disp":
            flags.setdefault("log", "-" if value else None)
        elif name == "maxiter":
            warnings.warn("maxiter is ignored; use time_limit or node_limit", ExactcutWarning, stacklevel=3)
        elif name not in _MEANINGLESS and value != math.inf:
            flags[_RENAMED.get(name, name)] = value
    return flags


def _result(solution: Solution) -> OptimizeResult:
    fun, bound = solution.objective, solution.bound
    x = None if fun is None else list((solution.values or {}).values())
    gap = None
    if fun is not None and bound is not None and (fun or not bound):
        gap = abs((fun - bound) / (fun or 1))
    status = _CODES.get(solution.status, _LIMIT)
    message = f"Stopped: {solution.reason}." if status == _LIMIT else f"Proven {solution.status}."
    counts = solution.json
    return OptimizeResult(status, status == 0, message, fun, x, bound, gap, counts["nodes"], counts["pivots"], solution)


def _add_sensitivity(result: OptimizeResult, x: list[Fraction], model: Model, inequalities: int) -> None:
    residuals = [(row.upper or 0) - row.activity(x) for row in model.rows]
    result.slack, result.con = residuals[:inequalities], residuals[inequalities:]
    by_row, by_variable = result.solution.duals, result.solution.reduced_costs
    duals = None if by_variable is None else list((by_row or {}).values())
    costs = None if by_variable is None else list(by_variable.values())
    result.ineqlin = Sensitivity([*result.slack], duals and duals[:inequalities])
    result.eqlin = Sensitivity([*result.con], duals and duals[inequalities:])
    result.lower = Sensitivity([None if v.lower is None else value - v.lower for v, value in zip(model.variables, x)],
                               costs and [max(cost, Fraction()) for cost in costs])
    result.upper = Sensitivity([None if v.upper is None else v.upper - value for v, value in zip(model.variables, x)],
                               costs and [min(cost, Fraction()) for cost in costs])
