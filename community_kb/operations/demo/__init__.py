"""Three knowledge bases and some demo accounts, made through the same services that people use.

- `car.kb`: the car of the CoreDiag paper.
- `camper.kb`: the variables of a made-up camper van, with prices, weights and order codes.
- `camper-proposals.txt`: what its crowd proposes. `script` reads it.
- `camper`: plays that script, with votes, review, a release and orders.
- `sales`: makes up the orders.
- `desk`: a small catalogue, read from the template workbook.
"""

import secrets
from importlib.resources import files

from django.core.management.base import CommandError
from django.db import transaction

from analysis.formats.sheets.writing.template import template
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.knowledge.settings import Settings
from community_kb.operations.demo import camper, desk
from community_kb.operations.demo.camper import Cast
from community_kb.people.roles import set_role
from community_kb.transfer.creating import create_from_file

_SIGN_INS = ("demo-owner", "demo-moderator", "demo-contributor")
_VOTERS = tuple(f"demo-voter-{number}" for number in range(1, 10))
#: No page sets a first name, so this tells a demo account from a person who chose the same user name.
_MARK = "Demo account"

_CAR = Settings(
    "Car", "The example from the CoreDiag paper: five rules that are needed, and one that is not."
)
_CAMPER = Settings(
    "Camper van",
    "A made-up range of camper vans, with made-up proposals, votes and orders. Most rules repeat others.",
    quorum=2,
)
_DESK = Settings(
    "Standing desk",
    "A made-up catalogue from a workbook: a price list, options by model with footnotes, and a package.",
    quorum=1,
)


def install_demo() -> dict[str, str]:
    """Adds the demo, and gives a new password for each account that can sign in.

    The knowledge bases are added only the first time.
    """
    names = [*_SIGN_INS, *_VOTERS]
    if taken := User.objects.filter(username__in=names).exclude(first_name=_MARK).first():
        raise CommandError(f"Someone has signed up as {taken}, so the demo cannot be added here.")
    is_new = not KnowledgeBase.objects.filter(slug__in=["demo-car", "demo-camper", "demo-desk"]).exists()
    with transaction.atomic():
        people = [_demo_account(name) for name in names]
        passwords = {
            person.username: _new_password(person) for person in people if person.username in _SIGN_INS
        }
    if is_new:
        owner, moderator, *crowd = people
        cast = Cast(owner, moderator, crowd)
        _create("car.kb", _file("car.kb"), _CAR, cast)
        camper.play(_create("camper.kb", _file("camper.kb"), _CAMPER, cast), cast)
        desk.play(_create("desk.xlsx", template(), _DESK, cast), cast)
    return passwords


def _demo_account(name: str) -> User:
    account, _ = User.objects.get_or_create(username=name, first_name=_MARK)
    return account


def _new_password(person: User) -> str:
    password = secrets.token_urlsafe(9)
    person.set_password(password)
    person.save()
    return password


def _file(filename: str) -> bytes:
    return (files(__package__) / filename).read_bytes()


def _create(filename: str, data: bytes, settings: Settings, cast: Cast) -> KnowledgeBase:
    name, _ = filename.split(".")
    kb = create_from_file(
        owner=cast.owner, settings=settings, filename=filename, data=data, slug=f"demo-{name}"
    )
    set_role(actor=cast.owner, kb=kb, person=cast.moderator, role=Role.MODERATOR)
    return kb
