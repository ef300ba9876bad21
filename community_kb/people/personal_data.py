"""What the site holds about one person: what they wrote, as they wrote it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.contrib.admin.models import LogEntry
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import F, Model, Q

from analysis.merging.inputs import Stance
from community_kb.accounts.models import ApiToken, User
from community_kb.knowledge.access import visible_to
from community_kb.knowledge.models import AuditEntry, Invitation, Membership, Suspension
from community_kb.notifications.models import Notification
from community_kb.orders.models import Dismissal, OrderUpload
from community_kb.people.own_words import Row, notes_written_by, restore_own_words
from community_kb.proposals.models import NO_VOTE, Comment, Edit, EditKind, HelpRequest, Objection, Rule, Vote
from community_kb.runtime.database.connections import consistent_read
from community_kb.transfer.models import Import
from community_kb.variables.models import Suggestion

_IN_KB = {"knowledge_base": "kb__slug"}
_ON_RULE = {"knowledge_base": "rule__kb__slug", "rule_number": "rule__number"}
_ON_VOTE = {"knowledge_base": "vote__kb__slug", "rule_number": "vote__rule__number"}


@dataclass(frozen=True)
class Listing:
    """One list of the export: the rows of `model` whose `link` leads to the person."""

    model: type[Model]
    link: str
    #: The names of the fields that are exported, with spaces between them.
    fields: str
    #: Where a row belongs: each name in the export, with the path to its value.
    place: Mapping[str, str] = field(default_factory=dict)
    #: Which of the person's rows belong in the list.
    only: Q = field(default_factory=Q)
    #: Fields that others go on changing. They are null for someone who can no longer see the knowledge base.
    members_only: tuple[str, ...] = ()

    def rows_of(self, user: User) -> list[Row]:
        rows = self.model._default_manager.filter(self.only, **{self.link: user}).order_by("pk")
        place = {name: F(path) for name, path in self.place.items()}
        return list(rows.values(*self.fields.split(), **place))


ACCOUNT_FIELDS = (
    "username email first_name last_name date_joined last_login digest digest_sent_at "
    "is_active is_staff is_superuser"
).split()
LISTINGS = {
    "email_addresses": Listing(EmailAddress, "user", "email verified primary"),
    "sign_ins": Listing(SocialAccount, "user", "provider uid extra_data date_joined last_login"),
    "tokens": Listing(ApiToken, "user", "name is_read_only kb__slug created_at last_used_at"),
    "memberships": Listing(Membership, "user", "role", _IN_KB),
    "suspensions": Listing(Suspension, "user", "reason", _IN_KB),
    "invitations": Listing(Invitation, "created_by", "role expires_at", _IN_KB),
    "rules": Listing(
        Rule,
        "author",
        "id number text sentence note replaces source label status created_at",
        _IN_KB,
        members_only=("status",),
    ),
    "rules_asked_for": Listing(Rule, "asked_by", "number", _IN_KB),
    "edits": Listing(
        Edit,
        "editor",
        "kind at new_text new_sentence",
        _ON_RULE,
        ~Q(kind=EditKind.RENAMED),
    ),
    "votes": Listing(Vote, "voter", "value", _ON_RULE, ~Q(value=NO_VOTE)),
    "opposed_wordings": Listing(Vote, "voter", "opposes", _ON_RULE, Q(opposes=True)),
    "objections": Listing(
        Objection, "vote__voter", "reason counter_example first_counter_example created_at", _ON_VOTE
    ),
    "order_uploads": Listing(OrderUpload, "uploaded_by", "filename row_count created_at", _IN_KB),
    "dismissed_gaps": Listing(Dismissal, "author", "choices created_at", _IN_KB, members_only=("choices",)),
    "help_requests": Listing(
        HelpRequest, "author", "text note answer created_at", _IN_KB, members_only=("answer",)
    ),
    "comments": Listing(Comment, "author", "text created_at", _ON_RULE),
    "suggestions": Listing(
        Suggestion,
        "author",
        "variable first_name values note answer created_at",
        _IN_KB,
        members_only=("answer",),
    ),
    "imports": Listing(
        Import, "user", "filename size has_orders settings wishes fates step created_at", _IN_KB
    ),
    "notifications": Listing(Notification, "user", "kind rule release created_at is_read is_mailed", _IN_KB),
    "actions": Listing(AuditEntry, "actor", "action rule detail reason at", _IN_KB),
    "actions_on_me": Listing(AuditEntry, "subject", "action detail reason at", _IN_KB),
    "admin_actions": Listing(LogEntry, "user", "action_flag change_message action_time"),
}


def export_account(user: User) -> dict[str, Any]:
    """Everything about the person, ready for JSON. It holds no password or token.

    Others' words are in it only where they are about the person, or an action quotes what it replaced.
    """
    with consistent_read():
        lists = {name: listing.rows_of(user) for name, listing in LISTINGS.items()}
        lists["edited_notes"] = notes_written_by(user)
        restore_own_words(lists, user)
        visible = set(visible_to(user).values_list("slug", flat=True))
    _hide_news_outside(visible, lists)
    for vote in lists["votes"]:
        vote["stance"] = Stance(vote["value"]).name.lower()
        vote["value"] = 1 if vote["value"] > 0 else -1
    account = {name: getattr(user, name) for name in ACCOUNT_FIELDS}
    as_json = json.dumps({"account": account, **lists}, cls=DjangoJSONEncoder)
    return dict(json.loads(as_json))


def _hide_news_outside(visible: set[str], lists: dict[str, list[Row]]) -> None:
    """Hides what has happened since in private knowledge bases that the person can no longer see."""
    lists["notifications"] = [row for row in lists["notifications"] if row["knowledge_base"] in visible]
    for name, listing in LISTINGS.items():
        for row in lists[name]:
            if listing.members_only and row["knowledge_base"] not in visible:
                row.update(dict.fromkeys(listing.members_only))
