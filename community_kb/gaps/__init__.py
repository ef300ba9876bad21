"""Pairs of values that the core allows and nobody has ordered: finding them, and dismissing them."""
