"""Reads an old binary workbook a second time, with xlrd. It has at most 65,536 rows a sheet."""

import io
from pathlib import Path

import xlrd

from engine.progress import Monitor
from engine.reading.cell_scan.sheet_scan import ERROR_NUMBERS, SheetScan, pads_with_zeros
from engine.site.cells.values import error_fault


def scan_workbook(path: Path, monitor: Monitor) -> dict[str, SheetScan]:
    scans = {}
    with xlrd.open_workbook(file_contents=path.read_bytes(), formatting_info=True, logfile=io.StringIO()) as book:
        codes = [getattr(book.format_map.get(style.format_key), "format_str", "") or "" for style in book.xf_list]
        formats = {style: code for style, code in enumerate(codes) if pads_with_zeros(code)}
        for sheet in book.sheets():
            scan = scans[sheet.name] = SheetScan(date_1904=book.datemode == 1)
            for row in range(sheet.nrows):
                monitor.checkpoint(f"Reading {path.name}")
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        scan.put(row, column, error_fault(ERROR_NUMBERS.get(sheet.cell_value(row, column), "#N/A")))
                    elif kind == xlrd.XL_CELL_NUMBER and (style := sheet.cell_xf_index(row, column)) in formats:
                        scan.padded[column, formats[style]].append(row)
    return scans
