"""What the pages of several subjects show: template tags, rule texts, tables, previews and drawings."""
