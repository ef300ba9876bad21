"""A knowledge base as a whole: who may use it, its stored variables, and the one path for writes to it.

- `models`: the knowledge base, its versions of the vocabulary, its examples, members and audit log.
- `settings`: creating a knowledge base, and changing its settings.
- `access`: who may do what.
- `changes`: `changing()`, inside which every write takes place.
- `audit`: searching the audit log.
- `vocabularies`: storing and loading the variables, and parsing stored rules against them.
- `attributes`: how prices, units and descriptions differ between two vocabularies.
- `details`: sections, defaults, and amounts for each unit or with a condition: in words, and how they differ.
- `typed_input`: reading the rules, names and values that a person has typed.
"""
