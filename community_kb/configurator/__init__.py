"""Trying the product: which values go with some choices, and why not the others."""
