"""Times a tiny call of exactcut.milp, beside SciPy's if that is installed."""

import statistics
import time
from collections.abc import Callable

import exactcut

CALLS = 200


def median_milliseconds(milp: Callable[..., object]) -> float:
    seconds = []
    for _ in range(CALLS):
        started = time.perf_counter()
        milp([-2, -3], integrality=[1, 1], constraints=([[4, 5], [1, -1]], [0, -1], [13, 1]))
        seconds.append(time.perf_counter() - started)
    return 1000 * statistics.median(seconds)


if __name__ == "__main__":
    print(f"exactcut.milp        {median_milliseconds(exactcut.milp):.2f} ms a call, the median of {CALLS}")
    try:
        from scipy.optimize import milp
    except ImportError:
        pass
    else:
        print(f"scipy.optimize.milp  {median_milliseconds(milp):.2f} ms")
