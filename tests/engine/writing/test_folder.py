import csv
import io
import random
import shutil
from itertools import count
from pathlib import Path

import pandas as pd
import pytest

from engine import Cancelled, Monitor, OutputError, read_site, write_plans
from engine.formula_guard import guarded_field, unguarded_field
from engine.studies.catalogue import STUDIES
from engine.studies.export import write_result
from engine.studies.model import Result, Table
from engine.writing import folder as writing
from engine.writing.csv_text import PLAIN_CSV, CsvDialect, write_csv
from engine.writing.folder_contents import RECORD, unfinished_exports

OLD, NEW = ("Summary", "Lots", "Next refill"), ("Summary", "Lots", "Moves")


def export(folder, names, monitor=None, sources=()):
    sheets = {name: pd.DataFrame({"sku": [name], "plan": ["-".join(names)]}) for name in names}
    writing.write_folder(folder, sheets, monitor or Monitor(), PLAIN_CSV, sources)
    return tables(folder)


def tables(folder):
    return {file.name: file.read_bytes() for file in folder.glob("*.csv")}


def test_one_planner_over_another_leaves_its_own_tables_and_the_users_files(sample_plans, tmp_path):
    write_plans([sample_plans["waves"]], tmp_path)
    for name in ("notes.csv", "moves.csv"):
        (tmp_path / name).write_text("step,sku,from,to\n")
    write_plans([sample_plans["pods"]], tmp_path)
    names = {file.name for file in tmp_path.iterdir()}
    assert names == {RECORD, "summary.csv", "pod_plan.csv", "notes.csv", "moves.csv", "earlier"}
    assert "lots.csv" in tables(tmp_path / "earlier")


def test_an_export_without_a_record_is_known_by_its_headers(sample_plans, tmp_path):
    write_plans(sample_plans.values(), tmp_path)
    (tmp_path / RECORD).unlink()
    (tmp_path / "moves.csv").write_text("who,when\n")
    before = tables(tmp_path)
    write_plans([sample_plans["pods"]], tmp_path)
    assert set(tables(tmp_path)) == {"summary.csv", "pod_plan.csv", "moves.csv"}
    assert tables(tmp_path / "earlier") == {name: before[name] for name in before.keys() - {"moves.csv"}}


def test_a_study_without_a_record_is_known_by_its_summary(tmp_path):
    (folder := tmp_path / "study").mkdir()
    (folder / "summary.csv").write_text("table,about\nMine,x\nBy size,y\n../outside,z\n")
    for name in ("by_size.csv", "runs.csv", "mine.csv", "../outside.csv"):
        (folder / name).write_text("a,b\n")
    assert set(export(folder, NEW)) == {"summary.csv", "lots.csv", "moves.csv", "mine.csv"}
    assert (tmp_path / "outside.csv").exists()


def test_edited_files_are_kept_aside_and_sources_stay(tmp_path):
    for edit in ("first", "second"):
        export(tmp_path, OLD)
        (tmp_path / "lots.csv").write_text(f"done;sku;plan\n{edit}")
    assert "next_refill.csv" in export(tmp_path, NEW, sources=[tmp_path / "next_refill.csv"])
    kept = {name: text.split()[-1] for name, text in tables(tmp_path / "earlier").items()}
    assert kept == {"lots.csv": b"first", "lots (2).csv": b"second"}
    with pytest.raises(OutputError, match="holds the data"):
        export(tmp_path, NEW, sources=[tmp_path / "lots.csv"])


def test_the_users_file_is_not_replaced_for_its_name(tmp_path):
    export(tmp_path, OLD)
    (tmp_path / "moves.csv").write_text("who,when\n")
    before = tables(tmp_path)
    with pytest.raises(OutputError, match=r"moves\.csv is not from Slotwise"):
        export(tmp_path, NEW)
    assert (tables(tmp_path), unfinished_exports(tmp_path)) == (before, [])


def test_a_stopped_export_leaves_nothing_behind(tmp_path):
    before, monitor = export(tmp_path, OLD), Monitor(lambda _: monitor.stop())
    with pytest.raises(Cancelled):
        export(tmp_path, NEW, monitor)
    assert (tables(tmp_path), unfinished_exports(tmp_path)) == (before, [])


@pytest.mark.parametrize("failure", [PermissionError(13, "Access is denied"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing", range(7))
def test_any_one_failed_move_leaves_the_old_plan_whole(tmp_path, monkeypatch, failing, failure):
    def move(source, target):
        if next(calls) == failing:
            raise failure
        source.replace(target)

    export(tmp_path, OLD)
    (tmp_path / "lots.csv").write_text("sku,plan\nedited")
    before, calls = tables(tmp_path), count()
    monkeypatch.setattr(writing, "move", move)
    with pytest.raises(OutputError if isinstance(failure, OSError) else KeyboardInterrupt):
        export(tmp_path, NEW)
    assert (tables(tmp_path), unfinished_exports(tmp_path)) == (before, [])


def test_moves_that_cannot_be_undone_say_where_the_whole_plan_is(tmp_path, monkeypatch):
    def move(source, target):
        if next(calls):
            raise PermissionError(13, "Access is denied")
        source.replace(target)

    new, calls = export(tmp_path / "new", NEW), count()
    export(tmp_path, OLD)
    monkeypatch.setattr(writing, "move", move)
    with pytest.raises(OutputError, match="whole export is in"):
        export(tmp_path, NEW)
    assert list(map(tables, unfinished_exports(tmp_path))) == [new]


def test_a_kill_at_any_move_mixes_nothing_and_the_next_export_clears_up(tmp_path, monkeypatch):
    def move(source, target):
        real(source, target)
        states.append(shutil.copytree(tmp_path / "plan", tmp_path / str(len(states))))

    old, states, real = export(tmp_path / "plan", OLD), [], Path.replace
    with monkeypatch.context() as watched:
        watched.setattr(Path, "replace", move)
        new = export(tmp_path / "plan", NEW)
    assert len(states) == 7
    for state in states:
        found = tables(state)
        assert found.items() <= old.items() or found.items() <= new.items()
        assert found == new if "summary.csv" in found else list(map(tables, unfinished_exports(state))) == [new]
        export(state, ["Summary"])
        assert {file.name for file in state.iterdir()} == {"summary.csv", RECORD, "earlier"}


@pytest.mark.parametrize("separator", ",;")
def test_text_stays_text_whatever_the_separator_and_comes_back(tmp_path, separator):
    chance = random.Random(0)
    texts = ["a;=1+1", "a,=1+1", *("".join(chance.choices("a,;\t\n'\"=+-@", k=6)) for _ in range(2000))]
    assert [unguarded_field(guarded_field(text, separator)) for text in texts] == texts
    write_csv(pd.DataFrame({"row": "x", "=sku": texts}), file := tmp_path / "a.csv", CsvDialect(separator))
    for assumed in ",;\t":
        rows = csv.reader(io.StringIO(file.read_text("utf-8-sig")), delimiter=assumed)
        assert [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))] == []


@pytest.mark.parametrize("dialect", [PLAIN_CSV, CsvDialect(";", ","), CsvDialect(";", ".")])
def test_an_export_in_any_dialect_reads_back(tmp_path, dialect):
    skus = ["a;=1+1", "b,=2", "c,'-3", "=d", "1.5"]
    write_csv(pd.DataFrame({"order": 1, "sku": skus, "quantity": 1.125}), tmp_path / "orders.csv", dialect)
    site = read_site(tmp_path / "orders.csv")
    assert (sorted(site.skus), set(site.tables["Orders"]["quantity"])) == (sorted(skus), {1.125})


def test_a_study_takes_the_place_of_a_plan_but_not_of_a_source(tmp_path):
    frame = pd.DataFrame({"buffers": [2], "trips": [1.5]})
    result = Result(STUDIES["buffers"], "Quick.", [Table("By buffers", "Trips.", frame)], frame, 1)
    export(tmp_path, OLD)
    write_result(result, tmp_path, Monitor(), CsvDialect(";", ","), [tmp_path / "lots.csv"])
    assert set(tables(tmp_path)) == {"summary.csv", "by_buffers.csv", "runs.csv", "lots.csv"}
    assert tables(tmp_path)["runs.csv"].endswith(b"2;1,5\r\n")
