"""The short way: from the last merge and a small change, to just what a whole merge would give."""
