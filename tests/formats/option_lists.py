"""Small option lists with one column of amounts."""

from tests.formats.support import saved, workbook


def options(heading, *cells, variable="part"):
    return [["Option", "Value", heading], *([variable, f"v{at}", cell] for at, cell in enumerate(cells))]


def column(heading, *cells, formats=()):
    book = workbook(Options=options(heading, *cells))
    for line, number_format in enumerate(formats, 2):
        book["Options"].cell(line, 3).number_format = number_format
    return saved(book)
