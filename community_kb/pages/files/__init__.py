"""Importing and downloading files.

`uploading` starts an import, and `import_preview` is the page on which it is previewed and confirmed.
`downloading` sends files. The other files are parts of the preview, and each reads back its own fields:

- `product_groups` is the product as it will be, and `grid_marks` the models and the marks of grids.
- `sheet_questions` asks how each sheet is to be read, in the words of `sheet_kinds`.
- `sentence_rows` has the rows of rule lists.
- `shown_sheets` prepares the report's sheets for them all. `repeated_warnings` drops what they show.
"""
