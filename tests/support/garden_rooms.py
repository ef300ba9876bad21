"""A price book for garden rooms, to be edited as its keeper would for another year."""

import io
from pathlib import Path

import openpyxl

PATH = Path(__file__).parents[1] / "data" / "catalogues" / "garden-rooms.xlsx"


class PriceBook:
    """`sheets` has each sheet's rows, as lists of cells."""

    def __init__(self):
        workbook = openpyxl.load_workbook(PATH)
        self.sheets = {sheet.title: [list(row) for row in sheet.values] for sheet in workbook}

    def row(self, sheet, text):
        """The first row that has a cell with this text."""
        return next(row for row in self.sheets[sheet] if text in row)

    def set(self, sheet, text, heading, cell):
        header = self.row(sheet, heading)
        self.row(sheet, text)[header.index(heading)] = cell
        return self

    def insert_after(self, sheet, text, row):
        rows = self.sheets[sheet]
        rows.insert(rows.index(self.row(sheet, text)) + 1, row)
        return self

    def drop(self, sheet, text):
        """Deletes a row. If it names its category, the next row takes that over."""
        rows = self.sheets[sheet]
        position = rows.index(self.row(sheet, text))
        category = rows.pop(position)[0]
        if position < len(rows) and rows[position][0] is None and any(rows[position]):
            rows[position][0] = category
        return self

    def replace(self, old, new):
        for rows in self.sheets.values():
            for row in rows:
                row[:] = [cell.replace(old, new) if isinstance(cell, str) else cell for cell in row]
        return self

    def only(self, *names):
        self.sheets = {name: self.sheets[name] for name in names}
        return self

    def add_model(self, name, price, marks):
        """`marks` are for the grid's rows, from the top."""
        self.insert_after("Price list", "Lodge", [None, name, "MO-4", price, None, None])
        rows = self.sheets["Availability"]
        header = rows.index(self.row("Availability", "Lodge"))
        for row, mark in zip(rows[header:], [name, *marks], strict=True):
            row.append(mark)
        return self

    def saved(self):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, rows in self.sheets.items():
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
        file = io.BytesIO()
        workbook.save(file)
        return file.getvalue()


def next_year():
    """New prices, a new model, a new extra, a dropped option, a changed cell, and other rules."""
    book = PriceBook()
    book.set("Price list", "Office", "List price 2026 (£)", 12400)
    book.set("Price list", "Sedum", "List price 2026 (£)", 1950)
    book.replace("2026", "2027")
    book.add_model("Pavilion", 18900, "-SOOO")
    book.insert_after("Price list", "Skylight", [None, "Sauna", "EX-4", 4100, None, None])
    book.drop("Price list", "Decking")
    book.set("Availability", "Skylight", "Lodge", "O")
    book.set("Availability", "WC", "Office", "O")
    book.drop("Rules", "WC requires Concrete slab")
    book.replace("£23,000", "£25,000")
    return book
