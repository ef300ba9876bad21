"""A reader for each kind of sheet. Lists and trees declare variables, and the other kinds give rules."""
