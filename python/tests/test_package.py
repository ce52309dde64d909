"""Tests that need nothing but the package."""

import contextlib
import io
import math
import os
import pathlib
import random
import signal
import subprocess
import sys
import tempfile
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction as F
from types import SimpleNamespace
from unittest import mock

import exactcut
from exactcut import _server

TESTDATA = pathlib.Path(__file__).resolve().parents[2] / "testdata"
WINDOW = TESTDATA / "traps" / "two-variable-window.lp"


def reading(number, **how):
    """Return the number as the solver got it."""
    return exactcut.milp([1], bounds=(number, None), **how).fun


def market_split(height=6, width=50):
    """Return rows whose halves no root node settles."""
    rng = random.Random(1)
    return [[rng.randrange(100) for _ in range(width)] for _ in range(height)]


class Numbers(unittest.TestCase):
    def test_exact_kinds_arrive_whole(self):
        for given, want in [(2**70 + 1, 2**70 + 1), (F(1, 3), F(1, 3)), (Decimal("0.1"), F(1, 10)), ("-2/7", F(-2, 7)),
                            ("1e-3", F(1, 1000)), (True, 1), (-1e30, -10**30)]:
            self.assertEqual(reading(given), want)

    def test_more_digits_than_int_will_print(self):
        huge = F(10**5000 + 1, 3**9500)
        self.assertTrue(reading(huge) == huge)

    def test_the_caller_chooses_how_floats_are_read(self):
        self.assertEqual(reading(0.1), F(1, 10))
        self.assertEqual(reading(1 / 3), F("0.3333333333333333"))
        self.assertEqual(reading(0.1, floats="double"), F(3602879701896397, 2**55))
        for given, want in [(-22 / 7, F(-22, 7)), (0.3333, F("0.3333")), (math.pi, F(repr(math.pi)))]:
            self.assertEqual(reading(given, floats="simplest"), want)

    def test_bad_arguments_are_named(self):
        for pattern, arguments in [
            ("c must be finite", dict(c=[math.nan])),
            ("at least one", dict(c=[])),
            ("not a number", dict(c=["1,5"])),
            ("not a number", dict(c=["1/0"])),
            ("as its lower limit", dict(c=[1], bounds=(math.inf, None))),
            ("integrality has 2", dict(c=[1, 1, 1], integrality=[1, 1])),
            ("integrality must", dict(c=[1], integrality=4)),
            ("must have 2 entries", dict(c=[1, 1], constraints=([[1, 1], [1]], 0, 1))),
            ("floats must", dict(c=[1], floats="exact")),
        ]:
            with self.subTest(pattern), self.assertRaisesRegex(ValueError, pattern):
                exactcut.milp(**arguments)


class Optimize(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", exactcut.ExactcutWarning)
        self.addCleanup(warnings.resetwarnings)

    def test_each_spelling_of_constraints(self):
        first, second = ([3, 1], None, 1), ([1, 3], -math.inf, "1/2")
        for constraints in [
            ([[3, 1], [1, 3]], None, [1, "1/2"]),
            exactcut.LinearConstraint([[3, 1], [1, 3]], ub=[1, F(1, 2)]),
            [first, second],
            (first, second, ([[0, 0]], 0, 0)),
            [exactcut.LinearConstraint(*first), second, ([1, 1], None, None)],
        ]:
            result = exactcut.milp([-1, -1], constraints=constraints)
            self.assertEqual((result.fun, result["x"], result.success), (F(-3, 8), [F(5, 16), F(1, 16)], True))

    def test_statuses(self):
        self.assertEqual(exactcut.milp([1], integrality=1, constraints=([2], 1, 1)).status, 2)
        self.assertEqual(exactcut.milp([1], bounds=(1, 0)).status, 2)
        unbounded = exactcut.milp([-1])
        self.assertEqual((unbounded.status, unbounded.x, unbounded.fun), (3, None, None))
        rows = market_split()
        halves = [sum(row) // 2 for row in rows]
        stopped = exactcut.milp(rows[0][::-1], integrality=1, bounds=(0, 1), constraints=(rows, halves, halves),
                                options={"node_limit": 1})
        self.assertEqual((stopped.status, stopped.success, stopped.message), (1, False, "Stopped: node limit."))

    def test_linprog_gives_marginals(self):
        result = exactcut.linprog([-1, 4], [[-3, 1], [1, 2]], [6, 4], bounds=[(None, None), (-3, None)])
        self.assertEqual((result.fun, result.x, result.slack, result.con), (-22, [10, -3], [39, 0], []))
        self.assertEqual((result.ineqlin.marginals, result.lower.marginals), ([0, -1], [0, 6]))
        self.assertEqual(result.lower.residual, [None, 0])

    def test_linprog_takes_a_start(self):
        rows = market_split()
        sides = [sum(row[::2]) for row in rows]
        result = exactcut.linprog(rows[0][::-1], A_eq=rows, b_eq=sides, bounds=(0, 1), integrality=1, x0=[1, 0] * 25,
                                  options={"node_limit": 1})
        self.assertEqual((result.x, result.con), ([1, 0] * 25, [0] * 6))

    def test_a_result_in_memory_is_audited(self):
        model = dict(c=[-2, -3], integrality=1, constraints=([4, 5], 0, 13))
        for verdict, status, fun, x in [("confirmed", 0, -7.0, [2.0, 1.0]), ("repaired", 0, -7.0, [2 + 1e-9, 1.0]),
                                        ("suboptimal", 0, -6.0, [3.0, 0.0]), ("wrong-status", 2, None, None),
                                        ("confirmed", 1, -6.0, [3.0, 0.0]), ("undecided", 1, None, None)]:
            audit = exactcut.audit_milp(SimpleNamespace(status=status, message="", fun=fun, x=x), **model)
            self.assertEqual((audit.verdict, bool(audit)), (verdict, verdict in ("confirmed", "repaired")))

    def test_a_model_in_memory_gets_a_certificate(self):
        with tempfile.TemporaryDirectory() as folder:
            proof, model = pathlib.Path(folder, "a proof.vipr"), pathlib.Path(folder, "model.lp")
            exactcut.milp([-2, -3], integrality=1, constraints=([4, 5], None, 13),
                          options={"certificate": proof, "model_file": model})
            self.assertEqual(exactcut.check(proof, model).claim, "range -7 -7")
            self.assertFalse(exactcut.check(proof, WINDOW))


class Servers(unittest.TestCase):
    def test_one_is_reused_and_a_dead_one_replaced(self):
        with mock.patch.object(_server, "_LONGEST_SECONDS", math.inf):
            reading(1)
            server = _server._idle[-1]
            self.assertEqual((reading(2), _server._idle[-1]), (2, server))
            server.kill()
            self.assertEqual((reading(3), reading(4)), (3, 4))
            self.assertNotIn(server, _server._idle)

    def test_threads_get_their_own_answers(self):
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(reading, range(40))), list(range(40)))

    @unittest.skipUnless(os.name == "posix", "needs a timer's signal")
    def test_an_interrupt_ends_a_busy_one(self):
        with mock.patch.object(_server, "_LONGEST_SECONDS", math.inf):
            reading(1)
        server, take, rows = _server._idle[-1], _server._take, market_split(12, 110)
        halves = [sum(row) // 2 for row in rows]

        def take_and_arm(command):
            signal.setitimer(signal.ITIMER_REAL, 1)
            return take(command)

        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, signal.default_int_handler))
        with mock.patch.object(_server, "_take", take_and_arm), self.assertRaises(KeyboardInterrupt):
            exactcut.milp(rows[0][::-1], integrality=1, bounds=(0, 1), constraints=(rows, halves, halves))
        self.assertIsNotNone(server.returncode)
        self.assertEqual(reading(2), 2)


class Files(unittest.TestCase):
    def test_solve(self):
        solution = exactcut.solve(WINDOW, time_limit=60, relax=False)
        self.assertEqual((solution.status, solution.objective, solution.values), ("optimal", 444, {"x1": 0, "x2": 1}))

    def test_audit(self):
        audit = exactcut.audit(WINDOW, TESTDATA / "audits" / "two-variable-window.cbc.sol")
        self.assertEqual((audit.verdict, audit.claimed, audit.optimum), ("suboptimal", 19712, 444))

    def test_errors_carry_the_message(self):
        with self.assertRaisesRegex(exactcut.ExactcutError, "^-absent.lp: "):
            exactcut.solve("-absent.lp")
        with self.assertRaisesRegex(exactcut.ExactcutError, "--time-limt"):
            exactcut.solve(WINDOW, time_limt=1)
        with mock.patch.dict(os.environ, EXACTCUT_PROGRAM=str(TESTDATA / "absent")):
            self.assertRaisesRegex(exactcut.ExactcutError, "cannot run", exactcut.solve, WINDOW)

    def test_warnings_and_the_trace_reach_python(self):
        with self.assertWarnsRegex(exactcut.ExactcutWarning, "does not apply"):
            with contextlib.redirect_stderr(io.StringIO()) as shown:
                exactcut.solve(WINDOW, trace=True, node_limit=5)
        self.assertIn("x2", shown.getvalue())

    def test_the_module_runs_the_program(self):
        self.assertIn(b"444", subprocess.check_output([sys.executable, "-m", "exactcut", "solve", WINDOW]))

    @unittest.skipUnless(os.name == "posix", "needs a named pipe")
    def test_an_interrupt_stops_the_program(self):
        script = """if True:
            import exactcut, os, signal, sys
            signal.signal(signal.SIGINT, signal.default_int_handler)
            try:
                exactcut.solve(sys.argv[1], trace=True, solution=sys.argv[2])
            except KeyboardInterrupt:
                try:
                    os.waitpid(-1, os.WNOHANG)
                except ChildProcessError:
                    print("no child is left")
        """
        with tempfile.TemporaryDirectory() as folder:
            unread = os.path.join(folder, "pipe")  # so that the run cannot end by itself
            os.mkfifo(unread)
            command = [sys.executable, "-c", script, WINDOW, unread]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as python:
                python.stderr.readline()
                python.send_signal(signal.SIGINT)
                self.assertEqual(python.communicate()[0], b"no child is left\n")
