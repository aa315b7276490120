"""The commands as the menus and toolbars show them. The window says what each one does."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar

from engine.planners.registry import PLANNERS
from ui.app.theme import SCHEMES, icon
from ui.planners.registry import VIEWS
from ui.widgets.basics import with_role


class Command(NamedTuple):
    name: str
    text: str
    keys: str = ""
    tool: str = ""  # its title on the toolbar, where it also has the icon of its name
    tip: str = ""


# None is a separator, and a text names a submenu or a list of the window's own.
MENUS: dict[str, Sequence[Command | str | None]] = {
    "&File": (
        Command("new", "&New warehouse…", "Ctrl+N", tip="Start from your own orders and stock, or from a few numbers"),
        Command("open", "&Open…", "Ctrl+O", "Open", "Open a project, or a workbook with your warehouse's sheets"),
        Command("folder", "Open a &folder of CSV files…"),
        Command("sample", "Open the sa&mple"),
        "recent",
        Command(
            "import", "&Import orders or stock…", "Ctrl+I", "Import", "Read your orders, your stock or any other sheet"
        ),
        Command("layout", "&Layout…", "Ctrl+L", tip="Say how your bins lie: their codes, the measures and the depot"),
        None,
        Command("save", "&Save", "Ctrl+S", "Save", "Keep the data, the settings and the plans in a project file"),
        Command("save-as", "Save &as…", "Ctrl+Shift+S F12"),
        None,
        Command("export", "&Export the work lists…", "Ctrl+E", "Export to Excel", "Write a work list for each crew"),
        Command("print", "&Print the work lists…", "Ctrl+P"),
        Command("export-plans", "Export the plans' ta&bles…", "Ctrl+Shift+E"),
        Command("report", "&Report as PDF…"),
        Command("picture", "Save the dra&wing as PNG…"),
        Command("export-data", "Export the &data…"),
        Command("template", "Save an empty &template…"),
        None,
        Command("exit", "E&xit", "Ctrl+Q"),
    ),
    "&Edit": (
        Command("undo", "&Undo", "Ctrl+Z", "Undo"),
        Command("redo", "&Redo", "Ctrl+Y Ctrl+Shift+Z", "Redo"),
        None,
        Command("move", "&Move the selected SKU…", "Ctrl+M"),
        None,
        "cells",
    ),
    "&Plan": (
        Command("run", "&Run", "F5", "Run", "Answer every question that has its data"),
        Command("stop", "&Stop", "Esc", "Stop", "Stop, and keep the best plan so far"),
    ),
    "&View": (
        "pages",
        None,
        Command("find", "&Find a SKU", "Ctrl+F"),
        Command("zoom-in", "Zoom &in", "Ctrl++ Ctrl+="),
        Command("zoom-out", "Zoom &out", "Ctrl+-"),
        Command("fit", "Show &everything", "Ctrl+0"),
        None,
        Command("list", "&Work list", "F6"),
        Command("whole-list", "Work list on the whole &page", "Shift+F6"),
        Command("details", "&Details", "F7"),
        Command("whole-drawing", "D&rawing in the whole window", "F11"),
        None,
        "colours",
    ),
    "&Help": (Command("manual", "&Manual", "F1"), Command("about", "&About Slotwise")),
}
COLOURS = tuple(map(Command, SCHEMES, ("As the &system", "&Light", "&Dark")))
TOOLBAR = (("open", "import", "save"), ("undo", "redo"), ("export",))


def page_titles() -> dict[str, str]:
    """Gives the title of each page under its name, in the order of the rail."""
    planners = {name: planner.title for name, planner in PLANNERS.items()}
    return {"overview": "Overview", "data": "Data", **planners, "compare": "Compare"}


def make_commands(window: QMainWindow, act: Callable[[str, bool], None]) -> dict[str, QAction]:
    """Makes an action for each command, which calls `act` with the command's name."""
    commands, pages = {}, page_titles()
    going = (Command(name, title, f"Ctrl+{number}") for number, (name, title) in enumerate(pages.items(), 1))
    for each in (*COLOURS, *going, *(item for items in MENUS.values() for item in items if isinstance(item, Command))):
        action = commands[each.name] = QAction(each.text, window, iconText=each.tool)
        action.setShortcuts([QKeySequence(key) for key in each.keys.split()])
        action.triggered.connect(partial(act, each.name))
        if each.tip:
            action.setToolTip(f"{each.tip} ({each.keys})")
        if each.name in VIEWS:
            action.setIcon(icon(VIEWS[each.name].icon))
        elif each.tool or each.name in pages:
            action.setIcon(icon("play", "on_accent") if each.name == "run" else icon(each.name))
    commands["run"].setIconVisibleInMenu(False)
    for names in (pages, SCHEMES):
        group = QActionGroup(window)
        for name in names:
            group.addAction(commands[name]).setCheckable(True)
    return commands


def add_menus(window: QMainWindow, commands: Mapping[str, QAction], lists: Mapping[str, Sequence[QAction]]) -> None:
    colours = QMenu("&Colours", window)
    colours.addActions([commands[scheme] for scheme in SCHEMES])
    lists = {**lists, "colours": [colours.menuAction()], "pages": [commands[name] for name in page_titles()]}
    for title, items in MENUS.items():
        menu = window.menuBar().addMenu(title)
        for item in items:
            if item is None:
                menu.addSeparator()
            else:
                menu.addActions(lists[item] if isinstance(item, str) else [commands[item.name]])


def add_toolbars(window: QMainWindow, commands: Mapping[str, QAction]) -> QToolBar:
    """Adds the toolbars, and returns the one with Run and Stop, which a page with its own Run hides."""
    tools = QToolBar("Commands", movable=False, iconSize=QSize(18, 18))
    tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    for names in TOOLBAR:
        if tools.actions():
            tools.addSeparator()
        tools.addActions([commands[name] for name in names])
    running = QToolBar("Run", movable=False, iconSize=tools.iconSize(), toolButtonStyle=tools.toolButtonStyle())
    running.addActions([commands["run"], commands["stop"]])
    with_role(running.widgetForAction(commands["run"]), "primary")
    for each in (tools, running):
        window.addToolBar(each)
    rail = QToolBar("Pages", movable=False, iconSize=QSize(24, 24))
    rail.setObjectName("rail")
    rail.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    rail.addActions([commands[name] for name in page_titles()])
    window.addToolBar(Qt.ToolBarArea.LeftToolBarArea, rail)
    return running
