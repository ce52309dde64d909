"""Random models against SciPy and PuLP's CBC. Each class is skipped without its peer."""

import importlib.util
import random
import unittest
from fractions import Fraction as F

import exactcut
from test_package import market_split

HAS_SCIPY, HAS_PULP = (importlib.util.find_spec(name) is not None for name in ("scipy", "pulp"))
if HAS_SCIPY:
    import numpy as np
    from scipy import optimize, sparse
if HAS_PULP:
    import pulp
    from exactcut.pulp import Exactcut


def random_model(seed):
    """Return costs, rows, their upper sides, upper bounds and integrality. The numbers are kind to floats."""
    rng = random.Random(seed)
    n, m = rng.randint(2, 6), rng.randint(1, 5)

    def numbers(size, low, high):
        return [rng.randint(4 * low, 4 * high) / 4 for _ in range(size)]

    return (numbers(n, -9, 9), [numbers(n, -5, 9) for _ in range(m)], numbers(m, -4, 30),
            [rng.randint(1, 9) for _ in range(n)], [rng.randint(0, 1) for _ in range(n)])


@unittest.skipUnless(HAS_SCIPY, "SciPy is not installed")
class SciPy(unittest.TestCase):
    def test_milp_agrees(self):
        statuses = set()
        for seed in range(60):
            c, a, b, upper, integrality = random_model(seed)
            matrix = [list, np.array, sparse.csr_matrix, sparse.coo_array][seed % 4](a)
            model = dict(c=np.array(c), integrality=np.array(integrality, dtype=bool), bounds=optimize.Bounds(0, upper),
                         constraints=optimize.LinearConstraint(matrix, np.array(b) - 12, b))
            theirs = optimize.milp(**model, options={"presolve": False, "mip_rel_gap": 0})
            ours = exactcut.milp(**model, options={"presolve": False, "mip_rel_gap": 0})
            with self.subTest(seed):
                self.assertEqual(ours.status, theirs.status)
                self.assertAlmostEqual(float(ours.fun or 0), theirs.fun or 0, delta=1e-5)
                self.assertTrue(exactcut.audit_milp(theirs, **model))
            statuses.add(ours.status)
        self.assertEqual(statuses, {0, 2})

    def test_semi_continuous_variables_agree(self):
        for seed in range(20):
            c, a, b, upper, kinds = random_model(seed)
            model = dict(c=c, integrality=[2 + kind for kind in kinds], bounds=(2, np.array(upper) + 2),
                         constraints=optimize.LinearConstraint(a, ub=np.abs(b)))
            theirs = optimize.milp(**model, options={"presolve": False, "mip_rel_gap": 0})
            self.assertAlmostEqual(float(exactcut.milp(**model).fun), theirs.fun, delta=1e-5)

    def test_linprog_agrees(self):
        rng = np.random.default_rng(1)  # in general position, so that the duals are unique
        for seed in range(20):
            a_eq = rng.random((1, 5))
            model = (rng.normal(size=5), rng.random((3, 5)), 3 + rng.random(3), a_eq, a_eq.sum(axis=1) / 2, (0, 1))
            theirs, ours = optimize.linprog(*model), exactcut.linprog(*model)
            for name in ("fun", "x", "slack", "con"):
                np.testing.assert_allclose(np.array(ours[name], float), theirs[name], atol=1e-7)
            for name in ("ineqlin", "eqlin", "lower", "upper"):
                for part in ("residual", "marginals"):
                    np.testing.assert_allclose(np.array(ours[name][part], float), theirs[name][part], atol=1e-7)
            self.assertTrue(exactcut.audit_linprog(theirs, *model))

    def test_numpy_numbers_keep_their_own_digits(self):
        for c, want in [(np.array([0.1], np.float32), F(1, 10)), ([np.float64(0.1)], F(1, 10)),
                        (np.array([2**62 + 1]), 2**62 + 1), (np.array([F(1, 3)]), F(1, 3)), (np.array([[2.5]]), 2.5)]:
            self.assertEqual(exactcut.milp(c, bounds=(1, np.inf)).fun, want)


def variable(problem, *arguments):
    return getattr(problem, "add_variable", pulp.LpVariable)(*arguments)


@unittest.skipUnless(HAS_PULP, "PuLP is not installed")
class PuLP(unittest.TestCase):
    def test_cbc_agrees(self):
        cbc = pulp.COIN_CMD(msg=False, options=["preprocess off"])  # with it, CBC 2.10.8 misses the optimum of seed 25
        if not cbc.available():
            self.skipTest("CBC is not installed")
        for seed in range(40):
            c, a, b, upper, integrality = random_model(seed)
            problem = pulp.LpProblem("random", (pulp.LpMinimize, pulp.LpMaximize)[seed % 2])
            kinds = [("Continuous", "Integer")[kind] for kind in integrality]
            x = [variable(problem, f"v{j}", 0, upper[j], kinds[j]) for j in range(len(c))]
            problem += pulp.lpDot(c, x) + 7
            for i, (row, side) in enumerate(zip(a, b)):
                problem += pulp.lpDot(row, x) >= side / 2 if i % 2 else pulp.lpDot(row, x) <= side
            status, objective = problem.solve(cbc), problem.objective.value()
            solver = Exactcut()
            with self.subTest(seed):
                self.assertEqual(problem.solve(solver), status)
                if status == pulp.LpStatusOptimal:
                    self.assertAlmostEqual(problem.objective.value(), objective, delta=1e-5)
                    self.assertAlmostEqual(float(solver.solution.objective), objective, delta=1e-5)

    def test_no_digit_is_lost(self):
        problem = pulp.LpProblem("digits", pulp.LpMaximize)
        x, y = variable(problem, "x[1]", 0), variable(problem, "end", 0)
        problem += x + y
        problem += 3 * x <= 1234567890123456, "cap"
        problem += y <= 1 / 3
        solver = Exactcut(floats="simplest")
        problem.solve(solver)
        self.assertEqual(solver.solution.values, {x.name: 411522630041152, "end": F(1, 3)})
        self.assertEqual(solver.solution.duals, {"cap": F(1, 3), "_C1": 1})
        self.assertEqual(y.varValue, 1 / 3)

    def test_ordered_sets_and_a_warm_start(self):
        problem = pulp.LpProblem("sets", pulp.LpMaximize)
        x, y, z = (variable(problem, name, 0, 1) for name in "xyz")
        problem += 3 * x + y + 4 * z
        problem.sos2["neighbours"] = {x: 1, y: 2, z: 3}
        for solver in (Exactcut(), Exactcut(warmStart=True)):
            problem.solve(solver)
            self.assertEqual(solver.solution.values, {"x": 0, "y": 1, "z": 1})

    def test_a_limit_is_not_called_optimal(self):
        problem = pulp.LpProblem("limit")
        x = [variable(problem, f"v{j}", 0, 1, "Integer") for j in range(50)]
        for row in market_split():
            problem += pulp.lpDot(row, x) == sum(row) // 2
        self.assertEqual(problem.solve(Exactcut(maxNodes=1)), pulp.LpStatusNotSolved)
        self.assertEqual(problem.solve(Exactcut(mip=False)), pulp.LpStatusOptimal)
        self.assertRaisesRegex(pulp.PulpSolverError, "--nonsense", problem.solve, Exactcut(nonsense=1))
