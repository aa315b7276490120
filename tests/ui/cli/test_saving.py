from engine import Monitor, read_site
from engine.project.file import write_project
from engine.project.model import Project
from ui.cli import commands, main


def test_a_project_that_changes_during_a_command_is_kept_beside_the_result(tmp_path, monkeypatch, capsys):
    def check_while_a_colleague_saves(path):
        write_project(Project(read_site(path).with_setting("buffers", 5).draft), path, Monitor())

    (orders := tmp_path / "orders.csv").write_text("order,sku\n1,A\n")
    (more := tmp_path / "more.csv").write_text("order,sku\n2,B\n")
    project = str(tmp_path / "site.slotwise")
    assert main(["import", str(orders), "--out", project]) == main(["import", project, "--out", project]) == 0
    monkeypatch.setattr(commands, "check_writable", check_while_a_colleague_saves)
    assert main(["import", project, str(more), "--out", project]) == 2
    assert "site (copy).slotwise" in capsys.readouterr().err
    assert read_site(project).settings["buffers"] == 5
    assert read_site(tmp_path / "site (copy).slotwise").skus.tolist() == ["A", "B"]
