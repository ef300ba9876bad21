"""What the text of a cell stands for: a name, a value, a range of numbers or a mark.

- `mentions.py`: a text with its cell, which most of these functions take.
- `marks.py`, `ticks.py`: what one tick or cross says, and what a whole yes/no column of them says.
- `known_values.py`: which value of an existing variable a cell stands for.
- `domains.py`: the values of a variable that is being declared. It uses `ranges.py` for `2..7`,
  `new_values.py` for numbers such as `1,5`, and `format_units.py` for a unit in a cell's number format.
- `similar_names.py`, `spellings.py`: finding names that are nearly the same, and asking whether they are.
- `relations.py`: the words between two options, such as `requires`.
- `per_unit.py`: amounts such as `45 each`.
- `group_headings.py`: how many options a heading such as `Extras (pick up to 2)` lets one choose.
- `kb_syntax.py`: names in quotes, and attributes in braces.
"""
