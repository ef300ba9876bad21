"""What moderators do: review the merge's work, decide on rules, and guard what must stay possible.

- The review desk: its queues (`desk`), pruned rules in groups (`groups`), rules that deserve a look (`flags`,
  `mixed_units`, `misreadings`), impossible or forced values (`health`), and `default_findings`.
- Changes: what each action does to one rule (`actions`) and to many (`plans`), carrying it out
  (`decisions`), `corrections` and `examples`. `locks` and `background` refuse a change that would break a
  lock or leave nothing valid.
- Previews: `trials` merges a changed copy of the rules, `losses` finds the values and orders that would go,
  `previews` does that for a decision, and `confirming` makes sure that what was shown is what is done.
"""
