"""The communities that the benchmarks fill a site with: a large one, a dense one, and a real product's."""

import random
from typing import Any, NamedTuple

from benchmarks.app.support.client import Client
from benchmarks.app.support.made_up_product import MadeUpProduct, kb_file, rules_section
from benchmarks.app.support.sites import SEEDING, create_kb, sign_in, upload
from benchmarks.crowd.product import RealProduct
from benchmarks.crowd.proposals import proposals_for
from testbed.site import Site

LARGE_RULES = 20_000
LARGE_PEOPLE = 2_000
LARGE_VOTES = 200_000
_LARGE_VARIABLES = 400
_LARGE_FACTS = 2_000

_DENSE_RULES = 1100
_DENSE_PEOPLE = 28
_DENSE_VOTES = 4 * _DENSE_RULES
_DENSE_VARIABLES = 20
_DENSE_VALUES = ("a", "b", "c", "d")


class RealCrowd(NamedTuple):
    owner: Client
    #: The person who has proposed all the rules.
    author: Client


def large_product() -> MadeUpProduct:
    return MadeUpProduct(_LARGE_VARIABLES, _LARGE_FACTS)


def create_large_kb(site: Site, product: MadeUpProduct) -> Client:
    """Imports the large community's rules, and gives the owner's client."""
    return create_kb(site, "crowd.kb", product.crowd_file(LARGE_RULES))


def add_large_crowd(site: Site, *, clients: int = 0, moderators: int = 0) -> Any:
    """Gives the rules of `create_large_kb` their authors and votes. It returns what `add_crowd` does."""
    return site.call(
        f"{SEEDING}.add_crowd", people=LARGE_PEOPLE, votes=LARGE_VOTES, clients=clients, moderators=moderators
    )


def create_dense_community(site: Site) -> None:
    owner = create_kb(site, "dense.kb", _dense_file())
    owner.await_merge()
    site.call(f"{SEEDING}.add_crowd", people=_DENSE_PEOPLE, votes=_DENSE_VOTES, clients=0, moderators=0)


def _dense_file() -> bytes:
    """A file of random pairs of values that exclude each other, so many that a third of them are held."""
    chance = random.Random(1)
    names = [f"part{number}" for number in range(_DENSE_VARIABLES)]
    rules: set[str] = set()
    while len(rules) < _DENSE_RULES:
        first, second = sorted(chance.sample(names, 2))
        rules.add(f"{first} = {chance.choice(_DENSE_VALUES)} -> {second} != {chance.choice(_DENSE_VALUES)}")
    shuffled = chance.sample(sorted(rules), len(rules))
    return kb_file(dict.fromkeys(names, _DENSE_VALUES), shuffled)


def create_real_crowd(site: Site, product: RealProduct) -> RealCrowd:
    """Makes a knowledge base with the product's variables, and a simulated crowd's proposals in it."""
    owner = create_kb(site, "variables.kb", product.variables_file())
    author = sign_in(site, "author")
    proposals = proposals_for(product, seed=0)
    job = upload(site, author, "imports/", "crowd.kb", rules_section(proposals))
    author.ask("POST", f"/api/v1/imports/{job['id']}/confirmation/")
    return RealCrowd(owner, author)


def upload_past_orders(site: Site, owner: Client, product: RealProduct) -> int:
    """Uploads half of the product's orders, and gives their number."""
    past = product.split_orders(seed=0).past
    upload(site, owner, "orders/", "past.csv", product.orders_file(past))
    return len(past)
