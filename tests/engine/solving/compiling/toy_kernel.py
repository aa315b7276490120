"""A kernel that compiles in a moment."""

from engine.solving.jit import inline, kernel


@inline
def _twice(number):
    return 2 * number


def _doubled(number):
    return _twice(number)


def fresh():
    """Returns the kernel as a new process would meet it."""
    return kernel(_doubled)


def work(number=21):
    assert fresh()(number) == 2 * number
