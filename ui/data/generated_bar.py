"""The bar above a sheet that Slotwise generated, with the two ways to make it the user's own."""

from PySide6.QtWidgets import QFrame

from engine.site.assumptions import confirmed, is_generated
from ui.app.workspace import Workspace
from ui.widgets.basics import button, label, row, with_role


class GeneratedBar(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        with_role(self, "banner")
        self._workspace, self._sheet, self.text = workspace, "", label(wrap=True)
        self.import_button = button("Import your own…", lambda: workspace.command_wanted.emit("import"))
        self.confirm_button = button("Confirm as my own", self._confirm)
        self.confirm_button.setToolTip("Makes this sheet your own, so that plans are no longer marked as examples.")
        layout = row(self.text, self.import_button, self.confirm_button, margin=6)
        layout.setStretchFactor(self.text, 1)
        self.setLayout(layout)
        self.hide()

    def show_sheet(self, name: str) -> None:
        draft, self._sheet = self._workspace.draft, name
        self.text.setText(f"Slotwise made up this sheet. {draft[name].assumption}")
        self.setVisible(is_generated(draft, name))

    def _confirm(self) -> None:
        self._workspace.edit(f"confirming {self._sheet}", confirmed(self._workspace.draft, self._sheet))
