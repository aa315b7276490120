import weakref

import numpy as np

from engine.caching import cached_by_first


class Owner:
    pass


def test_a_result_is_kept_for_each_owner_and_argument_until_the_owner_goes():
    made = cached_by_first()(lambda owner, size: Owner())
    one, other = Owner(), Owner()
    assert made(one, 1) is made(one, 1)
    assert len({made(one, 1), made(one, 2), made(other, 1)}) == 3
    result = weakref.ref(made(one, 1))
    del one
    assert result() is None


def test_only_the_results_last_asked_for_are_kept():
    worked_out, owner = [], Owner()
    made = cached_by_first(2)(lambda owner, size: worked_out.append(size))
    for size in (1, 2, 1, 3, 1, 2):
        made(owner, size)
    assert worked_out == [1, 2, 3, 2]


def test_an_array_counts_by_its_contents():
    made, owner, array = cached_by_first()(lambda owner, array: Owner()), Owner(), np.zeros(2, np.int32)
    first = made(owner, array)
    assert made(owner, array.copy()) is first
    assert first not in (made(owner, array.view(np.int64)), made(owner, array.reshape(1, 2)))
    array[0] = 1
    assert made(owner, array) is not first
