"""Runs merges in Celery, stores their results, and answers questions about them.

The merge itself is a pure function in `analysis.merging`. One merge goes through these modules:

1. `tasks` queues each knowledge base that is due, and `worker` takes a lease on it.
2. `snapshots` reads the rules and votes at one instant: all of them, or just what has changed.
3. `short_or_whole` works out the verdicts. The short way goes on from a merge that the process remembers in
   `last_merges`. A whole merge starts afresh.
4. `storing` writes what differs from the merge before, in one transaction. With that, `outdated_reasons`
   drops the stored reasons that no longer count, and `judged_orders` stores what became of the orders.
5. `finding_reasons` then works out the missing reasons, and stores them.
6. `cross_check` later compares a short merge with a whole one. If the rules have changed meanwhile,
   `replaying` merges them again as they were.

Pages and the API ask about a stored merge through these:

- `verdicts` reads it back, and `warm_solvers` lends a solver that knows its rules in force.
- `reasons` says why a rule has its status, in the words of `status_sentences`.
- `voter_evidence` gives something that a rule rules out, and how many orders it would forbid.
- `retired_orders` finds the orders that are forbidden only because a value is retired.
- `live_check` says what a rule would do, while someone types it.

`models` has the tables. Two words recur. A rule's *reasons* are the other rules to which it owes its status.
A rule *holds all the same* if it was not admitted, yet the rules in force imply it. Those *enforce* it.

Throughout, a rule is known by its number in the knowledge base. A primary key is called a `key`.
"""
