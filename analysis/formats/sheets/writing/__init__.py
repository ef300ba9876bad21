"""The spreadsheets that people download: a knowledge base as CSV or XLSX, and the template to fill in."""
