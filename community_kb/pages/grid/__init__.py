"""Editing a table: as a matrix of ticks for two variables, and as paged rows for more."""
