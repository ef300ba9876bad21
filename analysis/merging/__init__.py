"""A merge: rank, admit, prune, verify. docs/merging.md tells the story; `merge` runs it."""
