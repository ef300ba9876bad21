"""A merge: rank, admit, prune, verify. docs/how-a-merge-decides.md tells the story; `merge` runs it."""
