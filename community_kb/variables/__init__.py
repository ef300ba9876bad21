"""Changes to a knowledge base's variables and values, and contributors' suggestions for them.

- `editing`: adding, describing, renaming and removing variables and values.
- `retiring`: making a value impossible without removing it, and bringing it back.
- `attributes`: setting prices, weights and other attributes, with the help of `typed_cells`, which reads the
  cells, and `changed_units`, which warns of rules whose numbers will mean something else.
- `suggestions` and `models`: what contributors ask for, and the moderators' answers.
- `previews`: what a change would do to the core.
- `installing`: storing the new vocabulary, and carrying rules, examples and orders over to it.
- `keeping_in_force`: approving the rules that a change would set aside, for as long as it stands.
  `earlier_amounts` tells it when changed amounts are back.
"""
