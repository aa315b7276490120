import weakref

from engine.caching import cached_by_first


class Owner:
    pass


def test_a_result_is_kept_for_each_owner_and_argument_until_the_owner_goes():
    made = cached_by_first(lambda owner, size: Owner())
    one, other = Owner(), Owner()
    assert made(one, 1) is made(one, 1)
    assert len({made(one, 1), made(one, 2), made(other, 1)}) == 3
    result = weakref.ref(made(one, 1))
    del one
    assert result() is None
