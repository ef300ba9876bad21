"""Importing and downloading files.

`uploading` starts an import, and `import_preview` is the page on which it is previewed and confirmed.
`sheet_questions` is the part of that page about a spreadsheet's sheets. `downloading` sends files.
"""
