"""The prices, weights and other columns of numbers in option lists, and their units."""
