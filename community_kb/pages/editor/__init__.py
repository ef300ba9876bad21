"""Writing a rule: the editor, its live check, and requests for help."""
