"""The manual's column tables, made from the schema. `python -m tests.manual` writes them into the page."""

from pathlib import Path

from engine.site.schema import SHEETS, Kind
from engine.site.settings import SETTING_COLUMNS
from engine.writing.sites import description

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "sheets.md"
MARK = "<!-- The rest of this page is made from the schema by `python -m tests.manual`. -->\n"


def column_tables():
    lines = []
    for sheet in SHEETS.values():
        columns = SETTING_COLUMNS.values() if sheet.name == "Settings" else sheet.columns
        lines += ["", f"### {sheet.name}", "", sheet.meaning, ""]
        lines += ["| name | kind | range | meaning |", "|---|---|---|---|"]
        for column in columns:
            name = f"**{column.name}**" if column.required else column.name
            allowed = column.range if column.kind in (Kind.WHOLE, Kind.NUMBER) else ""
            lines.append(f"| {name} | {column.kind.value} | {allowed} | {description(column)} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text(encoding="utf-8").split(MARK)[0] + MARK + column_tables(), encoding="utf-8")
