"""The rule language: formulas, and the ways from text to a formula and back."""
