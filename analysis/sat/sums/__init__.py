"""Circuits that count and add: cardinality and pseudo-Boolean constraints."""
