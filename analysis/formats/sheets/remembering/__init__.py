"""Finds a sheet again in next year's file, and carries over what the person said about it.

`outlines` describes a sheet by what seldom changes, `recognition` finds the outlined sheets among a file's,
and `carried_answers` fits the old answers to the new sheet.
"""
