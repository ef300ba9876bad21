"""What moderators do: decisions, examples, variables, people and releases."""
