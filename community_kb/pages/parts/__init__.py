"""What the pages of several subjects show: rule texts, tables, cited rules, previews and template tags."""
