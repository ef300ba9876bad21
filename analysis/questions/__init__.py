"""Questions that are asked of a finished merge, on demand: why, what if, and what is still possible.

`merged` is what they start from. Most take an `advisor`, which keeps the solvers warm between questions.
"""
