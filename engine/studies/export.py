"""Writes a study's tables: a workbook with a chart beside each, or a folder of CSV files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl.chart import BarChart, Reference, ScatterChart, Series

from engine.progress import Monitor
from engine.studies.model import Chart, Result, Table
from engine.writing.csv_text import PLAIN_CSV, CsvDialect
from engine.writing.folder import write_folder
from engine.writing.plans import is_workbook
from engine.writing.summary import SummarySheet
from engine.writing.workbook import add_table, new_workbook


def write_result(
    result: Result, path: Path, monitor: Monitor, dialect: CsvDialect = PLAIN_CSV, sources: Sequence[Path] = ()
) -> None:
    if not is_workbook(path):
        about = [(result.study.title, result.about), *((table.name, table.about) for table in result.tables)]
        sheets = {"Summary": pd.DataFrame(about, columns=["table", "about"])}
        sheets |= {table.name: table.frame for table in result.tables}
        write_folder(path, {**sheets, "Runs": result.runs}, monitor, dialect, sources)
        return
    with new_workbook(path) as book:
        page = SummarySheet(book, result.study.title)
        page.paragraph(f"{result.study.about} {result.about}")
        for table in result.tables:
            page.heading(table.name)
            page.paragraph(table.about)
            add_table(book, table.name, table.frame, monitor)
            if table.chart:
                _add_chart(book.worksheets[-1], table, table.chart)
        add_table(book, "Runs", result.runs, monitor)


def _add_chart(sheet: Any, table: Table, about: Chart) -> None:
    frame, last = table.frame, len(table.frame) + 1
    sheet.print_options.gridLines = False  # or they are printed round the chart too
    chart: Any = BarChart() if about.bars else ScatterChart()
    xs = Reference(sheet, min_col=1, min_row=2, max_row=last)
    for name in about.series:
        values = Reference(sheet, min_col=list(frame.columns).index(name) + 1, min_row=1, max_row=last)
        chart.series.append(series := Series(values, None if about.bars else xs, title_from_data=True))
        if not about.bars:
            series.marker.symbol, series.smooth = "circle", False
    if about.bars:
        chart.set_categories(xs)
        chart.x_axis.tickLblPos = "low"
    chart.x_axis.title, chart.y_axis.title = frame.columns[0].replace("_", " "), about.unit
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = axis.title.overlay = False  # or Excel hides the axis, and puts its title over the labels
    chart.width, chart.height, chart.legend.position = 22, 10, "b"
    sheet.add_chart(chart, f"A{last + 2}")
