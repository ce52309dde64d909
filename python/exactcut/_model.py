"""A model in memory, and its way to the program: an LP file in fractions, on standard input.

Variables are named x0, x1, ... and rows r0, r1, ..., so that no name of the caller's needs quoting.
"""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ._files import Audit, Solution
from ._numbers import Exact, spell
from ._process import Flag, Json, run

Terms = list[tuple[int, Exact]]


class Variable(NamedTuple):
    cost: Exact
    lower: Exact | None
    upper: Exact | None
    integer: bool
    may_be_zero: bool = False  # whatever its bounds: it is semi-continuous or semi-integer


class Row(NamedTuple):
    terms: Terms
    lower: Exact | None
    upper: Exact | None

    def activity(self, point: Sequence[Fraction]) -> Fraction:
        return sum((coefficient * point[j] for j, coefficient in self.terms), Fraction())


@dataclass
class Model:
    variables: list[Variable]
    rows: list[Row]
    maximize: bool = False
    constant: Exact = 0
    ordered_sets: list[tuple[int, Terms]] = field(default_factory=list)  # the type, 1 or 2, and the weights

    def solve(self, flags: Mapping[str, Flag], start: Sequence[Exact] | None = None) -> Solution:
        if start is None:
            return Solution.from_json(self._run("solve", [], flags))
        with _claim_file("feasible", start, None) as path:
            return Solution.from_json(self._run("solve", [], {"start": path, **flags}))

    def audit(self, status: str, point: Sequence[Exact] | None, objective: Exact | None,
              flags: Mapping[str, Flag]) -> Audit:
        with _claim_file(status, point, objective) as path:
            return Audit.from_json(self._run("audit", [path], flags))

    def _run(self, command: str, operands: list[str], flags: Mapping[str, Flag]) -> Json:
        text, flags = "\n".join(self._lines()), dict(flags)
        keep = flags.pop("model_file", None)
        if isinstance(keep, (str, os.PathLike)):
            with open(keep, "w", encoding="ascii") as file:
                file.write(text)
        return run(command, ["-", *operands], {"infinity": "none", **flags}, text)

    def _lines(self) -> Iterator[str]:
        yield "Maximize" if self.maximize else "Minimize"
        # Zero costs too, which fixes the order of the variables.
        yield f" cost: {_sum([(j, v.cost) for j, v in enumerate(self.variables)])} {_signed(self.constant)}"
        yield "Subject To"
        for i, row in enumerate(self.rows):
            yield f" r{i}: {_relation(row.lower, _sum(row.terms or [(0, 0)]), row.upper)}"
        yield "Bounds"
        for j, v in enumerate(self.variables):
            yield " " + _between(v.lower, f"x{j}", v.upper)
        for section, names in (
            ("General", [f" x{j}" for j, v in enumerate(self.variables) if v.integer]),
            ("Semi-Continuous", [f" x{j}" for j, v in enumerate(self.variables) if v.may_be_zero]),
            ("SOS", [f" s{k}: S{kind}:: " + " ".join(f"x{j}:{spell(weight)}" for j, weight in weights)
                     for k, (kind, weights) in enumerate(self.ordered_sets)]),
        ):
            if names:
                yield section
                yield from names
        yield "End\n"


def _signed(number: Exact) -> str:
    text = spell(number)
    return text if text[0] == "-" else "+" + text


def _sum(terms: Terms) -> str:
    return " ".join([f"{_signed(coefficient)} x{j}" for j, coefficient in terms])


def _between(lower: Exact | None, body: str, upper: Exact | None) -> str:
    return f"{'-inf' if lower is None else spell(lower)} <= {body} <= {'+inf' if upper is None else spell(upper)}"


def _relation(lower: Exact | None, body: str, upper: Exact | None) -> str:
    if upper is not None and lower in (None, upper):
        return f"{body} {'<=' if lower is None else '='} {spell(upper)}"
    return f"{body} >= {spell(lower)}" if upper is None and lower is not None else _between(lower, body, upper)


@contextmanager
def _claim_file(status: str, point: Sequence[Exact] | None, objective: Exact | None) -> Iterator[str]:
    claim: Json = {"status": status}
    if point is not None:
        claim["values"] = {f"x{j}": spell(value) for j, value in enumerate(point)}
        if objective is not None:
            claim["objective"] = spell(objective)
    with tempfile.TemporaryDirectory(prefix="exactcut-") as folder:
        path = os.path.join(folder, "point.json")
        with open(path, "w", encoding="ascii") as file:
            json.dump(claim, file)
        yield path
