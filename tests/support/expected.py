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


def expected_merge(world, rules, standings, votes, examples=(), quorum=1, orders=(), corrects=None):
    """`rules`, `standings` and `votes` have an entry for each rule, oldest first.

    A vote is "prefer", "agree", "dislike" or "oppose", or "along" on a wording that is opposed along with
    its idea. An order is its choices and its weight. `corrects` has the old wordings of each correction.
    """
    found = Expected({n: "rejected" for n, standing in enumerate(standings) if standing in GONE})
    rejected = {world.meaning(rules[n]) for n in found.status}
    refuted = [rules[n].holds for n in found.status if standings[n] == "refuted"]
    known = [(world.having(choices), weight) for choices, weight in orders if all(map(world.has, choices))]
    _rank(
        found, list(map(world.meaning, rules)), votes, [n for n in range(len(rules)) if n not in found.status]
    )
    _replace(found, list(map(world.meaning, rules)), standings, corrects or {}, quorum)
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


def wordings_to_replace(meanings, corrects, new, old):
    """Of a correction that is proposed now: the old rule's idea, and all that the old rule corrects."""
    idea = {n for n in range(new) if meanings[n] == meanings[old]}
    return frozenset(n for n in idea | corrects.get(old, set()) if meanings[n] != meanings[new])


def _replace(found, meanings, standings, corrects, quorum):
    def are_rivals(one, other):
        share_a_wording = corrects[one] & corrects[other] & set(found.order)
        are_in_line = one in corrects[other] or other in corrects[one]
        return share_a_wording and meanings[one] != meanings[other] and not are_in_line

    def beats(new, old):
        if standings[old] in GONE:
            return True
        if standings[old] != "open":
            return False
        rejected = [meanings[n] for n in corrects[new] if standings[n] in GONE]
        is_said_again = old > new and meanings[old] in [*rejected, meanings[new]]
        return is_said_again or found.support[new] > found.support[old]

    corrections = [n for n in found.order if n in corrects]
    in_effect = [n for n in corrections if standings[n] != "open"]
    for new in corrections:
        if standings[new] == "open":
            has_the_votes = found.support[new] >= quorum and all(beats(new, old) for old in corrects[new])
            if has_the_votes and not any(are_rivals(new, other) for other in in_effect):
                in_effect.append(new)
            else:
                found.status[new] = "waiting"
    for new in in_effect:
        found.status |= {old: "replaced" for old in corrects[new] if old in found.order}


def _order_status(world, choices, valid):
    if not all(map(world.has, choices)):
        return "unknown"
    return "possible" if valid & world.having(choices) else "forbidden"


def _points(vote, is_on_the_oldest):
    if vote == "along":
        return -1 if is_on_the_oldest else 0
    return {"prefer": 1, "agree": 0, "dislike": -1, "oppose": -1}[vote]


def _rank(found, meanings, votes, live):
    keys = {}
    for n in live:
        group = [m for m in live if meanings[m] == meanings[n]]
        said = {}
        for m in group:
            for person, vote in votes[m].items():
                said.setdefault(person, set()).add(vote)
        backers = {person for person, own in said.items() if own & set(BACKING)}
        opponents = {person for person, own in said.items() if own & {"oppose", "along"}}
        found.support[n] = len(backers) - len(opponents - backers)
        own = {m: sum(_points(vote, m == group[0]) for vote in votes[m].values()) for m in group}
        leads = n == min(group, key=lambda m: (-own[m], m))
        found.score[n] = own[n] + leads * sum("agree" in it and "prefer" not in it for it in said.values())
        keys[n] = (-found.support[n], group[0], -found.score[n], n)
    found.order = sorted(live, key=keys.get)
