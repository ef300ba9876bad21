"""Runs with a site's database, through `sites.inside`: what would take too long over HTTP."""

import random
from typing import Any

from django.db import connection
from django.db.models import F, Sum
from django.db.models.functions import Coalesce, Sign
from django.test import Client as Browser
from django.utils import timezone

from analysis.merging.terms import Stance, silently
from benchmarks.app.support.made_up_product import Product
from community_kb.accounts.models import User
from community_kb.accounts.services import create_token
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, AuditEntry, KnowledgeBase, Role
from community_kb.knowledge.settings import Settings
from community_kb.merging.worker import take_turn
from community_kb.proposals.models import NO_VOTE, Rule, Standing, Vote
from community_kb.runtime.database.queries import insert_rows
from community_kb.transfer.import_plan import plan_new
from community_kb.transfer.importing import import_as_new
from community_kb.voting.tally import tally
from testbed.statistics import refresh_statistics


def sign_in(name: str) -> dict[str, str]:
    user, browser = User.objects.get_or_create(username=name)[0], Browser()
    browser.force_login(user)
    token = create_token(user=user, name="Benchmark")[1]
    return {"name": name, "token": token, "session": browser.cookies["sessionid"].value}


def add_crowd(people: int, votes: int, clients: int, moderators: int) -> dict[str, Any]:
    """Makes the imported rules into proposals with authors and votes, as months of use would leave them."""
    kb = KnowledgeBase.objects.get()
    with changing(kb, User.objects.get(), Need.OWN) as change:
        crowd = User.objects.bulk_create(User(username=f"person{n}") for n in range(people))
        for moderator in crowd[:moderators]:
            kb.memberships.create(user=moderator, role=Role.MODERATOR)
        author = crowd[0].id + F("number") % (people // 4)
        kb.rules.update(author=author, standing=Standing.OPEN, is_moderated=False, source="")
        _add_votes(kb, [person.id for person in crowd], votes)
        against_ideas = kb.votes.filter(value=Stance.DISLIKES, rule__number=F("rule__idea"))
        against_ideas.update(value=Stance.OPPOSES, opposes=True)
        refresh_statistics()
        tally(kb, kb.rules.values_list("meaning", flat=True))
        change.record(Act.MERGE)
    keep_house()
    return {
        "clients": [sign_in(person.username) for person in crowd[:clients]],
        "rules": list(kb.rules.values_list("number", "idea", "text")),
        "votes": census(clients)["votes"],
    }


def add_knowledge_bases(count: int, variables: int) -> None:
    """Each is merged, and has names of its own."""
    product = Product(variables, facts=30)
    content = product.file(product.crowd(60))
    for number in range(count):
        plan = plan_new(content.replace(b"part", b"p%d_" % number), "made.kb", silently)
        settings, slug = Settings(f"Product {number}"), f"kb{number}"
        take_turn(
            import_as_new(
                owner=User.objects.get(), settings=settings, plan=plan, filename="made.kb", slug=slug
            ).id
        )


def census(clients: int) -> dict[str, Any]:
    """The clients' votes, the number of all votes, and the number of rules with a wrong score."""
    names = [f"person{n}" for n in range(clients)]
    cast = Vote.objects.exclude(value=NO_VOTE)
    theirs = cast.filter(voter__username__in=names).values_list(
        "voter__username", "rule__text", Sign("value")
    )
    miscounted = Rule.objects.annotate(actual=Coalesce(Sum(Sign("votes__value")), 0)).exclude(
        score=F("actual")
    )
    return {"votes": list(theirs), "total": cast.count(), "miscounted": miscounted.count()}


def _add_votes(kb: KnowledgeBase, people: list[int], count: int) -> None:
    """Most rules get a few votes and some get hundreds. One vote in seven is against."""
    chance, rules = random.Random(1), list(kb.rules.values_list("id", "number", "author"))
    votes = dict.fromkeys(rules, 1)
    weights = [min(chance.paretovariate(1.5), 100) for _ in rules]
    while len(votes) < count:
        for key, number, _ in chance.choices(rules, weights, k=count - len(votes)):
            votes.setdefault((key, number, chance.choice(people)), 1 if chance.randrange(7) else -1)
    insert_rows(
        Vote,
        ["kb_id", "rule_id", "voter_id", "value"],
        ((kb.id, key, by, value) for (key, _, by), value in votes.items()),
    )
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    entries = ((kb.id, by, Act.VOTE.value, number, "", "", now) for _, number, by in votes)
    insert_rows(AuditEntry, ["kb_id", "actor_id", "action", "rule", "detail", "reason", "at"], entries)


def keep_house() -> None:
    refresh_statistics(vacuum=True)
