"""Lower bounds on unit trips."""

from engine.sequence.problem import RefillProblem


def lower_bound(problem: RefillProblem) -> int:
    """A trip serves at most one need a buffer."""
    return int((-(-problem.needs.sizes // problem.station_buffers)).sum())
