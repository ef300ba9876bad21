"""Circuits that count and add: cardinality and pseudo-Boolean constraints.

Each is a literal that is true exactly when the constraint holds, so it stays right when it is negated.

- `cardinality` encodes "at least k of these", and picks the technique by size.
- `encoder` does the same for a comparison of sums. It starts from the normal form in `inequalities`, which
  `addends` translates into the circuit's literals.
- The techniques have a file each: `decision_diagram`, `polynomial_watchdog` with its `sorting_network`,
  `adder_network` and `sequential_counter`. `binary_sum` lays a sum out for the watchdog or the adders.
"""
