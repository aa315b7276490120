"""Runs kernels as plain Python, so that a test can call their inlined helpers and choose their random numbers."""


def uncompile(monkeypatch, modules, stand_ins=None):
    """A helper that has a namesake among the attributes of `stand_ins` is replaced by that."""
    for module in modules:
        for name, value in list(vars(module).items()):
            if hasattr(value, "py_func"):
                monkeypatch.setattr(module, name, getattr(stand_ins, name, value.py_func))
