"""A merge by its definition, one rule at a time, over truth tables. It imports nothing from the product."""

from dataclasses import dataclass, field

BACKING = ("prefer", "agree")
GONE = ("rejected", "refuted")


@dataclass
class Expected:
    status: dict = field(default_factory=dict)
    order: list = field(default_factory=list)
    support: dict = field(default_factory=dict)
    score: dict = field(default_factory=dict)
    earlier: dict = field(default_factory=dict)
    #: For each held rule: "twin", "value", "revives" or "orders", and how many orders it would forbid.
    cause: dict = field(default_factory=dict)
    orders_forbidden: dict = field(default_factory=dict)
    #: The rules that were not admitted and hold all the same.
    enforced: set = field(default_factory=set)
    order_statuses: list = field(default_factory=list)

    def having(self, *statuses):
        return [n for n in self.order if self.status[n] in statuses]


def expected_merge(world, rules, standings, votes, examples=(), quorum=1, orders=(), replaces=None):
    """`rules`, `standings` and `votes` have an entry for each rule, oldest first.

    A vote is "prefer", "agree", "dislike" or "oppose". An order is its choices and its weight.
    `replaces` maps each correction to its old rule.
    """
    found = Expected({n: "rejected" for n, standing in enumerate(standings) if standing in GONE})
    rejected = {world.meaning(rules[n]) for n in found.status}
    refuted = [rules[n].holds for n in found.status if standings[n] == "refuted"]
    known = [(world.having(choices), weight) for choices, weight in orders if all(map(world.has, choices))]
    _rank(
        found, list(map(world.meaning, rules)), votes, [n for n in range(len(rules)) if n not in found.status]
    )
    _replace(found, list(map(world.meaning, rules)), standings, replaces or {}, quorum)
    taking_part = [n for n in found.order if n not in found.status]
    locked = [n for n in taking_part if standings[n] == "locked"]
    found.status |= dict.fromkeys(locked, "locked")
    admitted = []
    for n in [n for standing in ("approved", "open") for n in taking_part if standings[n] == standing]:
        before = world.valid(rules[m] for m in locked + admitted)
        after, is_open = before & rules[n].holds, standings[n] == "open"
        found.earlier[n] = locked + sorted(admitted, key=found.order.index)
        lost = sum(weight for order, weight in known if order & before and not order & after)
        causes = {
            "twin": world.meaning(rules[n]) in rejected,
            "value": world.values_in(after) != world.values_in(before),
            "revives": any(after <= holds and not before <= holds for holds in refuted),
            "orders": lost,
        }
        if is_open and found.support[n] < quorum:
            found.status[n] = "waiting"
        elif not after or any(not after & world.having(example) for example in examples):
            found.status[n] = "conflict"
        elif is_open and any(causes.values()):
            found.status[n], found.orders_forbidden[n] = "held", lost
            found.cause[n] = next(cause for cause, applies in causes.items() if applies)
        else:
            admitted.append(n)
    valid = world.valid(rules[m] for m in locked + admitted)
    found.enforced = {n for n in found.status if n not in locked and valid <= rules[n].holds}
    found.order_statuses = [_order_status(world, choices, valid) for choices, _ in orders]
    for n in sorted(admitted, key=found.order.index, reverse=True):
        implied = world.valid(rules[m] for m in locked + admitted if m != n) <= rules[n].holds
        found.status[n] = "redundant" if implied else "core"
        if implied:
            admitted.remove(n)
    return found


def _replace(found, meanings, standings, replaces, quorum):
    def line(n):
        return [replaces[n], *line(replaces[n])] if n in replaces else []

    def idea(n):
        return [m for m in found.order if meanings[m] == meanings[n]]

    taken = {}
    for n in sorted((n for n in found.order if n in replaces), key=lambda n: standings[n] == "open"):
        olds = [m for old in line(n) if old in found.order and old not in idea(n) for m in idea(old)]
        rivals = [
            m for m in taken if set(taken[m]) & set(olds) and m not in line(n) + idea(n) and n not in line(m)
        ]
        wins = all(standings[m] == "open" and quorum <= found.support[n] > found.support[m] for m in olds)
        if standings[n] != "open" or (wins and not rivals):
            taken[n] = olds
        else:
            found.status[n] = "waiting"
    for n, olds in taken.items():
        found.status |= {m: "replaced" for m in olds if m < n or m not in replaces}


def _order_status(world, choices, valid):
    if not all(map(world.has, choices)):
        return "unknown"
    return "possible" if valid & world.having(choices) else "forbidden"


def _rank(found, meanings, votes, live):
    keys = {}
    for n in live:
        group = [m for m in live if meanings[m] == meanings[n]]
        said = {}
        for m in group:
            for person, vote in votes[m].items():
                said.setdefault(person, set()).add(vote)
        found.support[n] = sum(1 if own & set(BACKING) else -("oppose" in own) for own in said.values())
        own = {m: sum({"prefer": 1, "agree": 0}.get(vote, -1) for vote in votes[m].values()) for m in group}
        leads = n == min(group, key=lambda m: (-own[m], m))
        found.score[n] = own[n] + leads * sum("agree" in it and "prefer" not in it for it in said.values())
        keys[n] = (-found.support[n], group[0], -found.score[n], n)
    found.order = sorted(live, key=keys.get)
