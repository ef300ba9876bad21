"""A knowledge base on a running site, through its API."""

from collections import Counter
from itertools import combinations

from testbed.site import eventually
from tests.support.community import CAR

_PIGEONS = [f"pigeon{n}" for n in range(13)]
#: 13 pigeons in 12 holes, each alone. It is false, but a SAT solver cannot show that within its budget.
TOO_HARD = " and ".join(f"{one} != {other}" for one, other in combinations(_PIGEONS, 2))
_MODEL = CAR.replace("variables\n", "variables\n" + "".join(f"  {name}: 1..12\n" for name in _PIGEONS), 1)
NEW_RULES = [f"pigeon0 = {hole} -> pigeon1 != {hole}" for hole in range(1, 13)]


def answer(response, *statuses):
    assert response.status_code in (statuses or [200]), response.text
    return response.json()


class RemoteKb:
    """The car, with some variables to spare. `owner` is an `Api`."""

    def __init__(self, owner, slug):
        self.owner, self.slug, self.path = owner, slug, f"kbs/{slug}/"
        answer(owner.post("kbs/", data={"slug": slug, "name": slug}, files={"file": ("car.kb", _MODEL)}), 201)
        self.merged()

    def get(self, path=""):
        return answer(self.owner.get(self.path + path))

    def propose(self, text, by=None):
        return answer((by or self.owner).post(self.path + "rules/", json={"text": text}), 200, 201)["id"]

    def vote(self, rule, value, by):
        answer(by.put(f"{self.path}rules/{rule}/vote/", json={"value": value}))

    def withdraw(self, rule):
        assert answer(self.owner.post(f"{self.path}rules/{rule}/withdrawal/"))["status"] == "withdrawn"

    def rules(self):
        return {rule["id"]: rule for rule in self.get("rules/?page_size=500")["results"]}

    def merges(self):
        return self.get("merges/?page_size=500")["results"][::-1]

    def begin_slow_merge(self):
        """Returns while a worker is solving, with the id of the rule that keeps it busy."""
        rule = self.propose(TOO_HARD)
        eventually(lambda: (state := self.get("desk/")["merging"])["is_running"] and state["stage"])
        assert not self.get()["up_to_date"]
        return rule

    def assert_whole(self):
        """The statuses are all of one merge, and each merge has seen more than the one before."""
        merges = self.merges()
        shown = Counter(rule["status"] for rule in self.rules().values())
        del shown["pending"], shown["withdrawn"]
        assert shown == merges[-1]["counts"]
        revisions = [merge["revision"] for merge in merges]
        assert revisions == sorted(set(revisions))

    def merged(self):
        """The rules, once merging has caught up by itself."""
        eventually(lambda: self.get()["up_to_date"] and not self.get("desk/")["merging"]["is_running"])
        self.assert_whole()
        return self.rules()
