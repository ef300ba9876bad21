"""From the bytes of a CSV, TSV or XLSX file to sheets of text cells. Nothing here knows what they mean.

- `delimited.py`: CSV and TSV.
- `workbook_reader.py`: XLSX. `archive.py` unpacks the file, and `workbook_cells.py` gives each cell's text.
"""
