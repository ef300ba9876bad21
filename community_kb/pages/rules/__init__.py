"""Reading rules: the list, and a rule's own page."""
