"""From the bytes of a CSV, TSV or XLSX file to sheets of text cells. Nothing here knows what they mean."""
