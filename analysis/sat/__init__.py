"""From formulas to a SAT solver. Above this package, nothing knows of clauses.

`encoding` turns each formula into one literal of a shared `circuit`, so negating a rule is changing a sign.
`sums` has the circuits for counts and sums. `clauses` writes out the parts of the circuit that a `solver`
needs, and `effort` counts the work. `meaning` tells which rules say the same.

The rest spare calls to the solver. `repair` finds a configuration by local search. Three modules keep
configurations, each laid out for its own use: `samples` for many that come and go, `configurations` for a
fixed number that are changed in place, and `witnesses` for a few that belong to each of many rules.
"""
