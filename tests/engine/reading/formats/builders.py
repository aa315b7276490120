"""Files in rarer formats, and their grids."""

from engine.progress import Monitor
from engine.reading.files import read_grids
from tests.engine.reading.builders import written


def grids_of(tmp_path, content, name="export.xls", code_page=None):
    return read_grids([written(tmp_path, content, name)], Monitor(), code_page)


def cells_of(grid):
    """Each row comes without the empty cells at its end."""
    rows = [grid.row(at) for at in range(grid.height)]
    return [row[: max((at + 1 for at, cell in enumerate(row) if cell != ""), default=0)] for row in rows]
