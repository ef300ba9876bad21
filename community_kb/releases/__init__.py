"""Releases, which are numbered and unchanging copies of a merge's rules in force, and what is done with them.

`preview` tells a moderator what a release would do, `publishing` makes it, and `rechecking` tests an old one.

A `RuleSet` (`rule_sets`) is a release or the current core. Either can be compared with another
(`comparison`), tried out (`configurator`), used to judge orders (`validation`) and counted (`counts`).
`shop_orders` reads the orders that are sent to be judged.
"""
