"""Knowledge bases: their variables, examples, members and audit log, and the one path for writes."""
