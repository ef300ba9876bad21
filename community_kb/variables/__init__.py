"""Changes to a knowledge base's variables and values, and contributors' suggestions for them.

- `editing`: adding, describing, renaming and removing variables and values.
- `groups`: adding a whole group of options. `pasted_options` reads its lines, and `group_plans` builds it.
- `arranging`: sections, and the order of variables.
- `defaults`: the values to prefer.
- `retiring`: making a value impossible without removing it, and bringing it back.
- `applicability`: the condition under which a variable applies. `applying` previews and saves a change of it.
- `attributes`: setting prices, weights and other attributes. `typed_cells` reads the cells, `typed_amounts`
  the amounts for each unit or with a condition, and `changed_units` warns of rules whose numbers will mean
  something else.
- `conditions`: reading a typed condition, and finding the defaults and amounts that depend on a value.
- `suggestions` and `models`: what contributors ask for, and the moderators' answers.
- `previews`: what a change would do to the core.
- `installing`: storing the new vocabulary, and carrying rules, examples and orders over to it.
- `keeping_in_force`: approving the rules that a change would set aside, for as long as it stands.
  `earlier_amounts` tells it when changed amounts are back.
- `refusing`: the refusals that these share.
"""
