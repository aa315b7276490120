import doctest
import inspect

import pytest

import engine

PUBLIC = {name: getattr(engine, name) for name in engine.__all__}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
WITH_EXAMPLES = [name for name, value in PUBLIC.items() if name in FUNCTIONS or not issubclass(value, Exception)]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_each_argument(name):
    function = PUBLIC[name]
    assert [each for each in inspect.signature(function).parameters if f" {each}: " not in function.__doc__] == []


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_example_in_a_docstring_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, dict(PUBLIC), name, None, None)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0) == (0, True)
