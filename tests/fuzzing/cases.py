"""The fuzzer's cases. Each follows from its kind and its number, and must end in a site or in an InputError."""

from contextlib import suppress
from random import Random

from engine import InputError, Monitor, Reading, read_site
from engine.project.file import read_project
from engine.project.integrity import CHANGED_OUTSIDE
from engine.project.plan_status import status_of
from engine.reading.files import read_grids
from engine.site.bins.patterns import CodePattern, pattern_of
from tests.fuzzing import seeds
from tests.fuzzing.mutations import WORDS, damaged, in_text

KINDS = ("text", "list", "markup", "workbook", "pattern", "project")
FIELDS = ["{aisle}", "{bay}", "{level}", "{side}", "{}", "{aisle:2}", "{bay:1}", "{:3}", "{pod}", "{slot}", "-", "A"]
CODES = ["A{0}-0{1}-{2}", "{0}0{1}{2}", "A{0}B{1}C{2}", "WH/{0}L.{1}.{2}", "P{0}{1}-{2}", "B{0}{1}", "{0} {1}A"]


class Cases:
    def __init__(self, folder):
        self.folder, self._contents = folder, {}
        self._seeds = {
            "text": seeds.texts(),
            "list": seeds.lists(),
            "markup": seeds.markup(),
            "workbook": seeds.workbooks(folder),
            "project": seeds.projects(folder),
        }
        self._orders = self._written("orders.csv", self._seeds["text"]["plain.csv"])
        for name, data in self._seeds["project"].items():
            self._contents[name] = _contents(read_project(self._written(name, data), Monitor()))

    def run(self, kind, number):
        """Returns whether the case was read, and not refused."""
        random = Random(f"{kind} {number}")
        try:
            if kind == "pattern":
                self._lay_out(random)
                return True
            name, data = random.choice(list(self._seeds[kind].items()))
            path = self._written(name, damaged(data, random))
            if kind == "project":
                self._open_project(path)
            elif kind in ("markup", "workbook") and number % 4:  # their cells are ten times quicker to get than a site
                read_grids([path], Monitor())
            else:
                read_site([self._orders, path] if kind == "list" else path)
        except InputError as error:
            assert str(error), "The refusal gives no reason."
            return False
        return True

    def _written(self, name, data):
        (self.folder / name).write_bytes(data)
        return self.folder / name

    def _open_project(self, path):
        project = read_project(path, Monitor())
        status_of(project, Monitor())
        for plan in project.plans.values():
            plan.crew_lists(), plan.decisions(), plan.applied(), plan.comparisons(), plan.headlines()
        contents, is_marked = _contents(project), CHANGED_OUTSIDE in project.draft.notes
        # An earlier release stored no checksum, so a careful edit of its project cannot be told from what it saved.
        if path.name.startswith("today") and not is_marked:
            assert contents == self._contents[path.name], "The project opened as other data, and says nothing."

    def _lay_out(self, random):
        shape = random.choice(CODES)
        for _ in range(random.randrange(3)):
            at, word = random.randrange(len(shape)), random.choice(WORDS)[:120].replace("{", "{{").replace("}", "}}")
            shape = shape if shape[at] in "{}" or shape[at - 1] == "{" else shape[:at] + word + shape[at:]
        codes = [shape.format(*place) for place in seeds.BINS]
        codes[0] = in_text(codes[0].encode(), random).decode(errors="replace")[:200]
        with suppress(InputError):  # as when the user marks the parts of an example
            marks = random.choices(("aisle", "bay", "level", ""), k=len(codes[0]))
            CodePattern(pattern_of(codes[0], sorted(marks))).marks(codes[0])
        pattern = "".join(random.choices([*FIELDS * 8, *WORDS], k=random.randint(1, 6)))
        rows = "".join('"{}",00{}\n'.format(code.replace('"', '""'), at) for at, code in enumerate(codes))
        reading = Reading(pattern=random.choice(((), (), pattern, "{aisle}-{bay}-{level}", "{pod}-{slot}")))
        read_site([self._orders, self._written("stock.csv", f"Bin,Item\n{rows}".encode())], reading=reading)


def _contents(project):
    """Returns what a user would see of a project."""
    sheets = project.draft.sheets.values()
    cells = [[sheet.text(at, name) for name in sheet.columns for at in range(len(sheet))] for sheet in sheets]
    plans = [
        (name, plan.to_dict(), plan.answer(), plan.remarks(), [table.to_csv() for table in plan.sheets().values()])
        for name, plan in (*project.plans.items(), *project.kept_runs.items())
    ]
    tables = [table.frame.to_csv() for kept in project.studies.values() for table in kept.result.tables]
    return repr((project.draft.name, cells, project.draft.layout.choices, project.options, plans, tables))
