"""A solver for PuLP: problem.solve(Exactcut()).

It reads the problem in memory, where PuLP's own files would keep 12 digits of each number.
"""

from __future__ import annotations

import copy
import dataclasses
import itertools
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import pulp

from ._files import Solution
from ._model import Model, Row, Variable
from ._numbers import Floats, Reader
from ._process import ExactcutError, Flag, executable

_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}


class Exactcut(pulp.LpSolver):  # type: ignore[misc]  # PuLP is optional, so its types are unknown here
    """Solves a PuLP problem exactly.

    The problem gets floats, as from any solver. The fractions are in `solution`, under the problem's names.
    `floats` is as in `exactcut.milp`, and further keywords are flags of `exactcut solve`.
    """

    name = "EXACTCUT"

    def __init__(self, mip: bool = True, msg: bool = False, timeLimit: float | None = None,
                 gapRel: float | None = None, maxNodes: int | None = None, logPath: str | None = None,
                 warmStart: bool = False, floats: Floats = "decimal", **flags: Flag) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.warmStart, self.floats = warmStart, floats
        self.flags: dict[str, Flag] = {"gap": gapRel, "node_limit": maxNodes, "log": logPath, **flags}
        self.solution: Solution | None = None

    def available(self) -> bool:
        try:
            return bool(executable())
        except ExactcutError:
            return False

    def copy(self) -> Exactcut:
        return copy.deepcopy(self)

    def actualSolve(self, lp: pulp.LpProblem) -> int:
        self.solution = None
        # The constraints are a dictionary up to PuLP 3.2, and a method since.
        constraints = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        unnamed = (f"_C{k}" for k in itertools.count(1))  # as PuLP calls them
        names = [c.name or next(unnamed) for c in constraints]
        variables, read = lp.variables(), Reader(self.floats)
        flags = {"relax": not self.mip, "time_limit": self.timeLimit, **self.flags}
        flags["log"] = flags["log"] or ("-" if self.msg else None)
        start = [read.finite(v.varValue or 0, v.name) for v in variables] if self.warmStart else None
        try:
            found = _model(lp, variables, constraints, read).solve(flags, start)
        except ExactcutError as error:
            raise pulp.PulpSolverError(str(error)) from error

        def renamed(numbers: dict[str, Fraction] | None, names: list[str]) -> dict[str, Fraction] | None:
            return None if numbers is None else dict(zip(names, numbers.values()))

        columns = [v.name for v in variables]
        self.solution = dataclasses.replace(
            found, values=renamed(found.values, columns), reduced_costs=renamed(found.reduced_costs, columns),
            ray=renamed(found.ray, columns), duals=renamed(found.duals, names), slacks=renamed(found.slacks, names),
            farkas=renamed(found.farkas, names))
        _assign(variables, "varValue", found.values)
        _assign(variables, "dj", found.reduced_costs)
        _assign(constraints, "pi", found.duals)
        for c in constraints:
            c.slack = None if found.values is None else -c.value()
        stopped = pulp.LpSolutionNoSolutionFound if found.values is None else pulp.LpSolutionIntegerFeasible
        lp.assignStatus(*_STATUSES.get(found.status, (pulp.LpStatusNotSolved, stopped)))
        return int(lp.status)

    def actualResolve(self, lp: pulp.LpProblem) -> int:
        return self.actualSolve(lp)


def _assign(owners: Sequence[object], attribute: str, numbers: dict[str, Fraction] | None) -> None:
    values = list((numbers or {}).values())
    for k, owner in enumerate(owners):
        setattr(owner, attribute, None if numbers is None else float(values[k]))


def _model(lp: pulp.LpProblem, variables: list[pulp.LpVariable], constraints: list[pulp.LpConstraint],
           read: Reader) -> Model:
    index = {v.name: j for j, v in enumerate(variables)}
    if len(index) < len(variables):
        raise pulp.PulpSolverError("two variables have the same name")

    def terms(expression: Any, what: str) -> list[tuple[int, int | Fraction]]:
        return [(index[v.name], read.finite(a, what)) for v, a in expression.items()]

    objective = pulp.LpAffineExpression() if lp.objective is None else lp.objective
    costs = dict(terms(objective, "the objective"))
    model = Model([], [], lp.sense == pulp.LpMaximize, read.finite(objective.constant, "the objective"))
    for j, v in enumerate(variables):
        lower, upper = read.limit(v.lowBound, -1, v.name), read.limit(v.upBound, 1, v.name)
        model.variables.append(Variable(costs.get(j, 0), lower, upper, v.cat != pulp.LpContinuous))
    for c in constraints:
        what = c.name or "a constraint"
        lower = None if c.sense == pulp.LpConstraintLE else read.limit(-c.constant, -1, what)
        upper = None if c.sense == pulp.LpConstraintGE else read.limit(-c.constant, 1, what)
        model.rows.append(Row(terms(c, what), lower, upper))
    if hasattr(lp, "sos1"):
        for kind, sets in ((1, lp.sos1), (2, lp.sos2)):
            model.ordered_sets += [(kind, terms(weights, "an ordered set")) for weights in sets.values()]
    elif lp.has_sos():
        raise pulp.PulpSolverError("this PuLP does not show its ordered sets to other packages' solvers")
    return model
