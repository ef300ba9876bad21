"""Importing and downloading files.

`uploading` starts an import, and `import_preview` is the page on which it is previewed and confirmed.
`downloading` sends files. The other files are parts of the preview:

- `product_groups` is the product as it will be, and `group_changes` what is changed in it.
- `grid_marks` has the models and the marks of grids.
- `sheet_questions` asks how each sheet is to be read, in the words of `sheet_kinds`.
- `sentence_rows` has the rows of rule lists.
- `earlier_imports` has the rules that the file has changed or dropped. `decisions` keeps what is ticked.
- `shown_sheets` prepares the report's sheets for them all. `repeated_warnings` drops what they show.
"""
