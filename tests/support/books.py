"""What people have said in a knowledge base, kept as the docs describe it. It imports nothing of ours.

Everything is kept on single wordings. Nothing here is told when the variables change, so whatever a change
and its inverse leave behind in the product shows as a difference.
"""

from dataclasses import dataclass, field, replace

from tests.support.expected import BACKING, GONE, expected_merge

LIVE = ("open", "approved", "locked")


@dataclass(eq=False)
class Entry:
    """One rule. `opposed` has each person who opposes it, with the reason that they gave or ""."""

    rule: object
    author: int | None
    standing: str = "open"
    votes: dict = field(default_factory=dict)
    opposed: dict = field(default_factory=dict)
    before_rejection: str = "open"
    is_moderated: bool = False
    replaces: int | None = None
    corrects: frozenset = frozenset()
    retires: tuple | None = None
    #: If it is approved only to stay in force: the changes of values that must be undone for that to lapse.
    kept_for: frozenset | None = None

    def copy(self):
        return replace(self, votes=dict(self.votes), opposed=dict(self.opposed))

    def stance_of(self, person):
        said = self.votes.get(person)
        if person not in self.opposed or said in BACKING:
            return said
        return "oppose" if said else "along"


class Books:
    """Rules are known by their numbers."""

    def __init__(self, world):
        self.world = world
        self.entries = {}
        self.examples = {}
        self.uploads = {}
        self.suspended = set()
        self.quorum = 1

    def __getitem__(self, number):
        return self.entries[number]

    @property
    def orders(self):
        return [order for upload in self.uploads.values() for order in upload]

    def having(self, *standings):
        return [number for number, entry in self.entries.items() if entry.standing in standings]

    def meaning_the_same(self, rule, *standings):
        """Oldest first."""
        meaning = self.world.meaning(rule)
        return [n for n in self.having(*standings) if self.world.meaning(self[n].rule) == meaning]

    def idea_of(self, number):
        """Its wordings, oldest first. Rejected ones are an idea apart."""
        standings = LIVE if self[number].standing in LIVE else GONE
        return [self[n] for n in self.meaning_the_same(self[number].rule, *standings)]

    def is_free(self, number):
        """Whether its author may still withdraw it or change its meaning."""
        entry = self[number]
        is_corrected = any(self[n].replaces == number for n in self.having(*LIVE))
        voters = set(entry.votes)
        if entry is self.idea_of(number)[0]:
            voters |= set(entry.opposed)
        return not (entry.is_moderated or is_corrected) and voters <= {entry.author}

    def reasons_against(self, number):
        """The newest of each person who is not suspended. A reason sorts by its age."""
        newest = {}
        for wording in self.idea_of(number):
            for person, reason in wording.opposed.items():
                if reason and person not in self.suspended and wording.votes.get(person) not in BACKING:
                    newest[person] = max(reason, newest.get(person, ""))
        return sorted(newest.values())

    def expected(self):
        """The numbers of the rules that take part, and their merge by its definition."""
        numbers = self.having(*LIVE, *GONE)
        entries = [self[number] for number in numbers]
        place = {number: at for at, number in enumerate(numbers)}
        votes = []
        corrects = {}
        for at, entry in enumerate(entries):
            voters = {*entry.votes, *entry.opposed} - self.suspended
            votes.append({person: entry.stance_of(person) for person in voters})
            if entry.replaces:
                corrects[at] = {place[old] for old in entry.corrects if old in place}
        rules = [entry.rule for entry in entries]
        standings = [entry.standing for entry in entries]
        examples = list(self.examples.values())
        return numbers, expected_merge(
            self.world, rules, standings, votes, examples, self.quorum, self.orders, corrects
        )

    def with_status(self, *statuses):
        numbers, expected = self.expected()
        return [numbers[n] for n in expected.having(*statuses)]

    def background_allows(self, *examples):
        replaced = {old for number in self.having("approved", "locked") for old in self[number].corrects}
        valid = self.world.valid(self[n].rule for n in self.having("locked") if n not in replaced)
        return all(valid & self.world.having(choices) for choices in [[], *examples, *self.examples.values()])

    # Writing

    def add(self, rule, author, replaces=None):
        """A proposal takes on what was said against the idea that it joins. Gives its number."""
        number = len(self.entries) + 1
        entry = Entry(rule, author, votes={author: "prefer"}, replaces=replaces)
        for twin in self.meaning_the_same(rule, *LIVE):
            for person, reason in self[twin].opposed.items():
                entry.opposed[person] = max(reason, entry.opposed.get(person, ""))
        if replaces:
            entry.corrects = self._to_replace(replaces, rule)
        else:
            twins = set(self.meaning_the_same(rule, *LIVE, *GONE))
            for correction in self.entries.values():
                if correction.corrects & twins:
                    correction.corrects |= {number}
        self.entries[number] = entry
        return number

    def change_meaning(self, number, rule):
        old = self[number]
        for correction in self.entries.values():
            correction.corrects -= {number}
        self.entries[number] = Entry(rule, old.author, votes={old.author: "prefer"}, replaces=old.replaces)
        if old.replaces:
            self[number].corrects = self._to_replace(old.replaces, rule)

    def _to_replace(self, old, rule):
        wordings = {*self.meaning_the_same(self[old].rule, *LIVE, *GONE), *self[old].corrects}
        spared = self.meaning_the_same(rule, *LIVE, *GONE)
        return frozenset(n for n in wordings if n not in spared and not self[n].retires)

    # Voting

    def vote(self, number, person, value):
        entry, idea = self[number], self.idea_of(number)
        is_on_the_idea = entry is idea[0] or entry.votes.get(person) == "oppose"
        if value < 0 and is_on_the_idea:
            if entry.stance_of(person) != "along":
                entry.votes[person] = "oppose"
            self._oppose(idea, person)
        elif value < 0:
            entry.votes[person] = "dislike"
        else:
            if is_on_the_idea and person in entry.opposed:
                self._stop_opposing(idea, person)
            entry.votes.pop(person, None)
            if value:
                entry.votes[person] = "prefer"

    def opine(self, number, person, opinion, reason=""):
        idea = self.idea_of(number)
        said = {wording.votes.get(person) for wording in idea}
        if opinion == "agree":
            if not said & set(BACKING):
                self._stop_opposing(idea, person)
                self[number].votes[person] = "agree"
            return
        self._take_back(idea, person, *BACKING, "dislike")
        if opinion == "disagree":
            if "oppose" not in said and person not in idea[0].opposed:
                idea[0].votes[person] = "oppose"
            self._oppose(idea, person, reason)
            return
        self._stop_opposing(idea, person)
        if opinion == "prefer":
            self[number].votes[person] = "prefer"

    def _oppose(self, idea, person, reason=""):
        for wording in idea:
            wording.opposed[person] = reason or wording.opposed.get(person, "")

    def _stop_opposing(self, idea, person):
        self._take_back(idea, person, "oppose")
        for wording in idea:
            wording.opposed.pop(person, None)

    def _take_back(self, idea, person, *votes):
        for wording in idea:
            if wording.votes.get(person) in votes:
                del wording.votes[person]

    # Deciding

    def decide(self, number, action):
        """Does what a moderator's action does. False if it is refused, and nothing has changed."""
        group = self._carried_along(number, action)
        if action in ("reject", "refute", "undo") and set(group) - {number} & set(self.having("locked")):
            return False
        wanted = {n: self._standing_after(n, action) for n in group}
        standings = {n: entry.standing for n, entry in self.entries.items()} | wanted
        for n in group:
            if wanted[n] == "approved" and any(standings[old] == "locked" for old in self[n].corrects):
                wanted[n] = standings[n] = "locked"
        if action == "unlock" and wanted[number] == "locked":
            return False
        in_the_way = ("approved", "locked") if action == "lock" else ("approved",)
        replaced = {old for n in self.entries if standings[n] in in_the_way for old in self[n].corrects}
        allowed = [n for n in group if wanted[n] != "locked" or n not in replaced]
        for n in allowed:
            self.set_standing(n, wanted[n])
        return bool(allowed)

    def set_standing(self, number, standing):
        entry = self[number]
        if entry.standing in LIVE:
            entry.before_rejection = entry.standing
        entry.standing = standing
        entry.is_moderated = True
        entry.kept_for = None

    def _carried_along(self, number, action):
        entry = self[number]
        if action == "reject":
            return self.meaning_the_same(entry.rule, *LIVE)
        if action == "undo":
            return [n for n in self.meaning_the_same(entry.rule, *LIVE) if self[n].replaces == entry.replaces]
        if action == "refute":
            return self.meaning_the_same(entry.rule, *LIVE, "rejected")
        if action == "reopen" and entry.standing in GONE:
            return self.meaning_the_same(entry.rule, *GONE)
        return [number]

    def _standing_after(self, number, action):
        if action == "reopen":
            return self[number].before_rejection if self[number].standing in GONE else "open"
        if action == "discard":
            return "withdrawn" if len(self.idea_of(number)) > 1 else "rejected"
        return {
            "approve": "approved",
            "unlock": "approved",
            "lock": "locked",
            "reject": "rejected",
            "undo": "rejected",
            "refute": "refuted",
        }[action]

    # Keeping rules in force through a change of the values

    def keep(self, numbers, change):
        for number in numbers:
            self.set_standing(number, "approved")
            self[number].kept_for = frozenset()
        for entry in self.entries.values():
            if entry.kept_for is not None:
                entry.kept_for |= {change}

    def undo_change(self, change):
        for number, entry in self.entries.items():
            if entry.kept_for == {change}:
                self.set_standing(number, "open")
            elif entry.kept_for:
                entry.kept_for -= {change}
