"""Exact linear and mixed-integer programming.

    >>> import exactcut
    >>> exactcut.milp([-1, -1], constraints=([[3, 1], [1, 3]], None, [1, "1/2"])).fun
    Fraction(-3, 8)

`milp` and `linprog` stand in for SciPy's, and `exactcut.pulp.Exactcut` for a PuLP solver.
`solve`, `audit` and `check` work on files. Every answer is in fractions.
"""

from ._arrays import Bounds, LinearConstraint
from ._files import Audit, Check, Solution, Violation, audit, check, solve
from ._optimize import OptimizeResult, Sensitivity, audit_linprog, audit_milp, linprog, milp
from ._process import ExactcutError, ExactcutWarning, executable

__all__ = [
    "Audit", "Bounds", "Check", "ExactcutError", "ExactcutWarning", "LinearConstraint", "OptimizeResult",
    "Sensitivity", "Solution", "Violation", "audit", "audit_linprog", "audit_milp", "check", "executable",
    "linprog", "milp", "solve",
]
