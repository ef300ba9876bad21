"""The spreadsheets that people download: a knowledge base as CSV or XLSX, and the template to fill in.

- `csv_writer.py`, `workbook_writer.py`: write a document.
- `report.py`, `option_rows.py`, `condition_rows.py`: the rows of the rule, option and condition lists.
- `template.py`: the example workbook.
- `xlsx.py`: turns rows into an XLSX file.
"""
