"""Files of orders, which have a column for each variable and a row for each order."""
