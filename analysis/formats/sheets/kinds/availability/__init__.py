"""Reads availability grids: options down the side, models across the top, and marks between them.

    Code  Option / Trim              Base  Sport  Luxury
          Comfort                                          a subheading
    SR1   Sunroof                    -     €900   S
    HS2   Heated seats               A1    A      S
          1. Requires SR1.                                 a footnote, in the cell of its option

The *models* are the values of one variable, here `Trim`. Each row is about one *choice*: a known value, or
the yes of a yes/no variable. All of a file's rows about one choice are one *option*. Its *terms* on a model
say whether it is available there, and at what price. A *group* is the rows under a category or subheading.

A file's grids are read together, after its lists and before its rules. `reader.py` drives these steps:

1. `recognition.py` judges the rows that `header_search.py` picks. `header.py` joins the header's rows, and
   `columns.py` gives each column a role, with the words in `headings.py`.
2. `table.py` reads one sheet. `rows.py` tells its options from subheadings, legends and footnotes, by their
   `row_shapes.py`.
3. `cells.py` parts each cell into its mark, price and footnote numbers. `signs.py` settles what marks mean.
4. `models.py` finds the variable of the models, and `groups.py` what each group becomes.
5. `choices.py` settles each row's choice. `things.py` tells which rows are about the same one, `matching.py`
   looks for it among the `known_choices.py`, and `names.py` names it if it is new.
6. `prices.py` reads the prices, and `options.py` joins the rows into options with their terms.
7. `variables.py` declares the options, with the defaults and prices from `details.py`.
8. `rules.py` writes the rules, and `footnote_rows.py` hands the footnotes to `sheets/footnotes/`.
"""
