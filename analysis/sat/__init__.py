"""From formulas to a SAT solver. Above this package, nothing knows of clauses.

`encoding` turns each formula into one literal of a shared `circuit`, so negating a rule is changing
a sign. `clauses` loads the parts of the circuit that a `solver` needs.
"""
