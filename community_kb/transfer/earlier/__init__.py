"""What a knowledge base remembers of the spreadsheets that were imported, so as to read next year's alike.

- `reading` reads the file. `sheets` finds its sheets again, recalls the answers, and stores the new ones.
- `contents` is what a sheet said of the options, and `omissions` what next year's no longer says.
- `names` bridges the names that have changed since, in the app or in the file. `gone_models` keeps a
  retired model from making a whole grid look changed.
- `stored_rules` loads the rules with their origins, `pairing` finds which of the file's rules is a new
  version of which, and `rule_changes` compares the two and makes the `offers`.
  `contrasts` tells how two versions differ.
- `revising` replaces, rejects and reopens rules, and stores the origins. `summary` words it for the preview.
"""
