"""What the peers share: they are timed as Malla is, and speak JSON."""

import json
import sys
import time
from collections.abc import Callable


def best_time(runs: int, work: Callable[[], object]) -> float:
    """The shortest of several runs, in milliseconds."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return 1000 * min(seconds)


def report(measure: Callable[..., dict[str, float]]) -> None:
    print(json.dumps(measure(**json.loads(sys.argv[1]))))
