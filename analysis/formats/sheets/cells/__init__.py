"""What the text of a cell stands for: a name, a value, a range of numbers or a mark."""
