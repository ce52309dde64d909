"""The commands solve, audit and check, and their answers.

Keyword arguments are the command's flags: time_limit=30 is --time-limit 30, and relax=True is --relax.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from ._numbers import parse
from ._process import Flag, Json, Path, run


def _number(answer: Json, key: str) -> Fraction | None:
    return None if answer.get(key) is None else parse(answer[key])


def _named(answer: Json, key: str) -> dict[str, Fraction] | None:
    return None if answer.get(key) is None else {name: parse(text) for name, text in answer[key].items()}


@dataclass(frozen=True)
class Solution:
    """The answer of `solve`. What is unknown or does not apply is None."""

    status: str
    """One of optimal, infeasible, unbounded and limit. The first three are proven."""
    reason: str | None
    objective: Fraction | None
    bound: Fraction | None
    values: dict[str, Fraction] | None
    duals: dict[str, Fraction] | None = field(repr=False)
    reduced_costs: dict[str, Fraction] | None = field(repr=False)
    slacks: dict[str, Fraction] | None = field(repr=False)
    farkas: dict[str, Fraction] | None = field(repr=False)
    ray: dict[str, Fraction] | None = field(repr=False)
    json: Json = field(repr=False)
    """All that the program printed, counts and times included."""

    @classmethod
    def from_json(cls, answer: Json) -> Solution:
        lists = (_named(answer, key) for key in ("values", "duals", "reduced_costs", "slacks", "farkas", "ray"))
        values, duals, reduced_costs, slacks, farkas, ray = lists
        return cls(answer["status"], answer.get("reason"), _number(answer, "objective"), _number(answer, "bound"),
                   values, duals, reduced_costs, slacks, farkas, ray, answer)


@dataclass(frozen=True)
class Violation:
    """A condition that the audited point fails."""

    kind: str
    name: str
    absolute: Fraction
    severity: str
    """What explains it: printing, tolerance, or nothing (beyond)."""


@dataclass(frozen=True)
class Audit:
    """A verdict on another solver's answer. It is true if the claim holds."""

    verdict: str
    summary: str
    claimed: Fraction | None
    optimum: Fraction | None
    values: dict[str, Fraction] | None = field(repr=False)
    """The best exactly feasible point that is known."""
    violations: list[Violation] = field(repr=False)
    causes: list[str] = field(repr=False)
    json: Json = field(repr=False)

    def __bool__(self) -> bool:
        return self.verdict in ("confirmed", "repaired")

    @classmethod
    def from_json(cls, answer: Json) -> Audit:
        violations = [
            Violation(v["kind"], v["name"], parse(v["absolute"]), v["severity"]) for v in answer["violations"] or []
        ]
        return cls(answer["verdict"], answer["summary"], _number(answer, "claimed"), _number(answer, "optimum"),
                   _named(answer, "values"), violations, answer.get("causes", []), answer)


@dataclass(frozen=True)
class Check:
    """A verdict on a certificate. It is true if the certificate is valid."""

    valid: bool
    claim: str | None
    reason: str | None
    json: Json = field(repr=False)

    def __bool__(self) -> bool:
        return self.valid


def solve(model: Path, **flags: Flag) -> Solution:
    """Solve the model in a file."""
    return Solution.from_json(run("solve", [model], flags))


def audit(model: Path, solution: Path, **flags: Flag) -> Audit:
    """Settle what another solver's solution file claims. For a result in memory, see `audit_milp`."""
    return Audit.from_json(run("audit", [model, solution], flags))


def check(certificate: Path, model: Path | None = None, **flags: Flag) -> Check:
    """Check a VIPR certificate and, given a model, that it is about that model."""
    answer = run("check", [certificate], {"model": model, **flags})
    return Check(answer["valid"], answer.get("claim"), answer.get("reason"), answer)
