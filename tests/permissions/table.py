"""Every route of the site, who may use it, and a request that succeeds for them.

A body makes it a POST, unless the line names a method. Braces hold the ids that `make_targets` gives.
"""

from enum import IntEnum
from typing import NamedTuple


class Who(IntEnum):
    ANYONE = 0
    SIGNED_IN = 1
    CONTRIBUTOR = 2
    MODERATOR = 3
    OWNER = 4


class Route(NamedTuple):
    method: str
    address: str
    who: Who
    body: dict | None


ANYONE, SIGNED_IN, CONTRIBUTOR, MODERATOR, OWNER = Who
FILE, ORDERS_FILE = object(), object()


def under(prefix, *lines):
    return [_route(prefix, *line) for line in lines]


def _route(prefix, target, who, body=None):
    method, _, address = target.rpartition(" ")
    return Route(method or ("GET" if body is None else "POST"), prefix + address, who, body)


def reading(who, addresses):
    return [(address, who) for address in addresses.split()]


API = [
    *under(
        "/api/v1/kbs/car/",
        ("", ANYONE),
        *reading(ANYONE, "rules/ rules/1/ rules/1/history/ rules/1/comments/ ideas/ suggestions/"),
        *reading(ANYONE, "variables/ tree/ merges/ merges/latest/ merges/1/ export/ comparison/?old=1"),
        *reading(ANYONE, "releases/ releases/1/ releases/1/rules/ releases/1/download/"),
        *reading(ANYONE, "export/?format=csv export/?format=csv&rules=all"),
        ("configurator/options/", ANYONE, {}),
        ("configurator/why-not/", ANYONE, {}),
        ("configurator/completion/", ANYONE, {}),
        ("check/", SIGNED_IN, {"text": "pdc"}),
        ("DELETE people/{me}/membership/", SIGNED_IN),
        *reading(
            ANYONE, "rules/1/objections/ rules/{correction}/correction/ rules/{table}/rows/ values/retired/"
        ),
        ("rules/{table}/rows/", CONTRIBUTOR, {"add_rows": [["yes", "6l"]]}),
        ("rules/1/upholding/", MODERATOR, {}),
        ("corrections/preview/", MODERATOR, {"replaces": 2, "text": "skibag -> pdc"}),
        ("PUT values/retirement/?variable=spare&value=b", MODERATOR, {}),
        ("DELETE values/retirement/?variable=spare&value=b", MODERATOR),
        ("values/retirement/preview/?variable=spare&value=b", MODERATOR, {}),
        *reading(ANYONE, "attributes/ help-requests/"),
        ("PATCH attributes/", MODERATOR, {"units": {"price": "EUR"}}),
        ("attributes/preview/", MODERATOR, {}),
        ("help-requests/", CONTRIBUTOR, {"text": "Something about skis"}),
        ("DELETE help-requests/{request}/", CONTRIBUTOR),
        ("releases/latest/validation/", ANYONE, {"orders": []}),
        *reading(OWNER, "webhooks/ webhooks/{webhook}/deliveries/"),
        ("webhooks/", OWNER, {"url": "http://127.0.0.1:9/other"}),
        ("webhooks/{webhook}/deliveries/", OWNER, {}),
        ("webhooks/{webhook}/resumption/", OWNER, {}),
        ("DELETE webhooks/{webhook}/", OWNER),
        ("restoration/", OWNER, {}),
        ("DELETE ", OWNER),
        ("deletion/", OWNER, {"name": "{name}"}),
        *reading(CONTRIBUTOR, "needs-my-vote/ rules/1/card/ orders/summary/ gaps/ gaps/dismissals/"),
        ("gaps/dismissals/", CONTRIBUTOR, {"choices": {"type": "combi", "pdc": "no"}}),
        ("DELETE gaps/dismissals/{dismissal}/", CONTRIBUTOR),
        *reading(MODERATOR, "orders/ orders/uploads/ orders/unknown-values/ merges/1/release-preview/"),
        ("orders/", MODERATOR, {"file": ORDERS_FILE}),
        ("orders/imports/", MODERATOR, {"file": ORDERS_FILE}),
        ("PATCH orders/{order}/", MODERATOR, {"is_set_aside": True}),
        ("DELETE orders/uploads/{upload}/", MODERATOR),
        ("rules/", CONTRIBUTOR, {"text": "pdc"}),
        ("PATCH rules/{mine}/", CONTRIBUTOR, {"note": "A note."}),
        ("rules/{mine}/withdrawal/", CONTRIBUTOR, {}),
        ("rules/1/comments/", CONTRIBUTOR, {"text": "Why?"}),
        ("PUT rules/1/vote/", CONTRIBUTOR, {"value": 1}),
        ("DELETE rules/{mine}/vote/", CONTRIBUTOR),
        ("PUT rules/1/opinion/", CONTRIBUTOR, {"opinion": "agree"}),
        ("suggestions/", CONTRIBUTOR, {"variable": "roof", "values": ["yes", "no"]}),
        ("imports/", CONTRIBUTOR, {"file": FILE}),
        *reading(MODERATOR, "desk/ desk/rules/ desk/groups/ examples/ health/ health/findings/"),
        *reading(MODERATOR, "health/amounts/ health/defaults/"),
        *reading(MODERATOR, "merges/1/unbacked/ people/ invitations/ audit/"),
        ("PATCH rules/1/", MODERATOR, {"note": "On someone else's rule."}),
        ("rules/1/decision/", MODERATOR, {"action": "lock"}),
        ("decisions/", MODERATOR, {"action": "confirm", "filter": {}}),
        ("decisions/preview/", MODERATOR, {"action": "reject", "rules": [1]}),
        ("merges/", MODERATOR, {}),
        ("releases/", MODERATOR, {"merge": "{merge}"}),
        ("examples/", MODERATOR, {"name": "Town", "choices": {"type": "city"}}),
        ("DELETE examples/{example}/", MODERATOR),
        ("variables/", MODERATOR, {"name": "roof", "values": ["yes", "no"]}),
        *reading(ANYONE, "sections/ variables/applicability/"),
        ("PATCH sections/?section=Spares", MODERATOR, {"name": "Parts"}),
        ("DELETE sections/?section=Spares", MODERATOR),
        ("option-groups/", MODERATOR, {"name": "Extras", "pick": "any", "options": [{"name": "roof"}]}),
        (
            "option-groups/preview/",
            MODERATOR,
            {"name": "Extras", "pick": "any", "options": [{"name": "roof"}]},
        ),
        ("PUT variables/applicability/?variable=spare", MODERATOR, {"condition": "pdc"}),
        ("DELETE variables/applicability/?variable=spare", MODERATOR),
        ("variables/applicability/preview/?variable=spare", MODERATOR, {"condition": "pdc"}),
        ("PATCH variables/?variable=pdc", MODERATOR, {"name": "aid"}),
        ("DELETE variables/?variable=spare", MODERATOR),
        ("values/?variable=fuel", MODERATOR, {"values": ["8l"]}),
        ("values/preview/?variable=fuel", MODERATOR, {"values": ["8l"]}),
        ("PATCH values/?variable=fuel&value=4l", MODERATOR, {"name": "5l"}),
        ("DELETE values/?variable=spare&value=a", MODERATOR),
        ("suggestions/{suggestion}/answer/", MODERATOR, {"accept": True}),
        ("PUT people/member/membership/", MODERATOR, {"role": "contributor"}),
        ("DELETE people/member/membership/", MODERATOR),
        ("PUT people/member/suspension/", MODERATOR, {"reason": "Spam."}),
        ("DELETE people/member/suspension/", MODERATOR),
        ("invitations/", MODERATOR, {"role": "contributor"}),
        ("DELETE invitations/{invitation}/", MODERATOR),
        ("PATCH ", OWNER, {"quorum": 2}),
        ("PUT people/member/membership/", OWNER, {"role": "moderator"}),
        ("DELETE people/founder/membership/", OWNER),
        ("invitations/", OWNER, {"role": "moderator"}),
    ),
    *under(
        "/api/v1/",
        ("kbs/", ANYONE),
        *reading(
            SIGNED_IN, "me/ me/rules/ me/notifications/ me/tokens/ me/data/ me/archive/ imports/{import}/"
        ),
        ("kbs/", SIGNED_IN, {"name": "Bike", "variables": "gears: 1..3"}),
        ("imports/", SIGNED_IN, {"name": "Van", "file": FILE}),
        ("imports/{import}/confirmation/", SIGNED_IN, {}),
        ("PATCH me/", SIGNED_IN, {"digest": "daily"}),
        ("me/notifications/read/", SIGNED_IN, {"up_to": 1}),
        ("me/tokens/", SIGNED_IN, {"name": "CI"}),
        ("DELETE me/tokens/{token}/", SIGNED_IN),
        ("me/deletion/", SIGNED_IN, {"username": "{me}"}),
        ("me/memberships/", SIGNED_IN, {"secret": "{secret}"}),
    ),
]

PAGES = [
    *under(
        "/kb/car/",
        ("", ANYONE),
        *reading(ANYONE, "pulse/ vocabulary/ rules/1/ try/ variables/ files/ files/download/"),
        *reading(ANYONE, "releases/ releases/compare/ releases/1/ releases/1/try/ releases/1/download/"),
        ("leave/", SIGNED_IN, {}),
        *reading(CONTRIBUTOR, "vote/ propose/ rules/{mine}/edit/ variables/suggest/"),
        *reading(CONTRIBUTOR, "rules/1/evidence/ rules/1/disagree/ gaps/"),
        ("rules/1/disagree/", CONTRIBUTOR, {"reason": "No.", "revision": "{revision}"}),
        *reading(CONTRIBUTOR, "rules/2/correct/ rules/{table}/table/ propose/table/"),
        ("rules/2/correct/", CONTRIBUTOR, {"text": "skibag -> pdc"}),
        ("rules/{table}/table/", CONTRIBUTOR, {"tick": "1", "save": "", "revision": "{revision}"}),
        (
            "propose/table/?side=pdc&top=spare&ticks=forbidden",
            CONTRIBUTOR,
            {"tick": "1", "save": "", "revision": "{revision}"},
        ),
        ("help-wanted/", CONTRIBUTOR),
        ("help-wanted/", CONTRIBUTOR, {"text": "Something about skis"}),
        ("help-wanted/{request}/remove/", CONTRIBUTOR, {}),
        ("variables/attributes/", MODERATOR),
        ("variables/attributes/", MODERATOR, {"cell0-0": "5", "revision": "{revision}"}),
        *reading(ANYONE, "count/ releases/latest/count/"),
        ("desk/webhooks/", OWNER),
        ("desk/webhooks/", OWNER, {"url": "http://127.0.0.1:9/other"}),
        ("desk/webhooks/{webhook}/", OWNER, {"remove": ""}),
        ("archive/", OWNER),
        ("archive/", OWNER, {"restore": ""}),
        ("gaps/dismiss/", CONTRIBUTOR, {"variable": ["type", "pdc"], "value": ["combi", "no"]}),
        ("gaps/dismissed/{dismissal}/undo/", CONTRIBUTOR, {}),
        *reading(MODERATOR, "desk/orders/ desk/orders/uploads/"),
        ("desk/orders/uploads/", MODERATOR, {"file": ORDERS_FILE}),
        ("desk/orders/{order}/aside/", MODERATOR, {}),
        ("desk/orders/uploads/{upload}/remove/", MODERATOR, {}),
        ("propose/", CONTRIBUTOR, {"text": "pdc"}),
        ("check/", CONTRIBUTOR, {"text": "pdc"}),
        ("rules/1/vote/", CONTRIBUTOR, {"opinion": "agree", "revision": "{revision}"}),
        ("rules/{mine}/edit/", CONTRIBUTOR, {"text": "pdc"}),
        ("rules/{mine}/withdraw/", CONTRIBUTOR, {}),
        ("rules/1/comment/", CONTRIBUTOR, {"text": "Why?"}),
        ("variables/suggest/", CONTRIBUTOR, {"variable": "roof", "values": "yes, no"}),
        ("files/import/", CONTRIBUTOR, {"file": FILE}),
        *reading(
            MODERATOR, "rules/1/edit/ variables/new/ variables/edit/?name=pdc suggestions/{suggestion}/"
        ),
        *reading(MODERATOR, "releases/new/ desk/ desk/pruned/ desk/health/ desk/audit/"),
        *reading(MODERATOR, "desk/examples/ desk/examples/new/ desk/people/ desk/people/member/"),
        ("rules/1/edit/", MODERATOR, {"text": "4-wheel -> type = xdrive"}),
        *reading(MODERATOR, "variables/defaults/?name=pdc variables/amounts/?name=pdc variables/group/"),
        *reading(MODERATOR, "variables/applies/?name=pdc variables/arrange/ variables/section/?name=Spares"),
        (
            "variables/defaults/?name=pdc",
            MODERATOR,
            {"plain": "1", "default": "no", "revision": "{revision}"},
        ),
        ("variables/amounts/?name=pdc", MODERATOR, {"each": "1", "revision": "{revision}"}),
        ("variables/applies/?name=spare", MODERATOR, {"save": "1", "condition": "pdc"}),
        ("variables/group/", MODERATOR, {"name": "Extras", "pick": "any", "options": "roof"}),
        ("variables/arrange/", MODERATOR, {"ticked": "pdc", "section": "Aids", "revision": "{revision}"}),
        ("variables/section/?name=Spares", MODERATOR, {"remove": "1"}),
        ("variables/new/", MODERATOR, {"name": "roof", "values": "yes, no"}),
        ("variables/edit/?name=pdc", MODERATOR, {"rename": "", "to": "aid"}),
        ("suggestions/{suggestion}/", MODERATOR, {"accept": ""}),
        ("releases/new/", MODERATOR, {"merge": "{merge}", "revision": "{revision}"}),
        ("rules/2/readings/1/", MODERATOR),
        ("rules/2/readings/1/", MODERATOR, {}),
        ("rules/2/uphold/", MODERATOR, {}),
        ("desk/merge/", MODERATOR, {}),
        ("desk/decide/", MODERATOR, {"do": "confirm:rule:6", "revision": "{revision}"}),
        ("desk/examples/new/?v.type=city", MODERATOR, {"name": "Town"}),
        ("desk/examples/{example}/remove/", MODERATOR, {}),
        ("desk/people/", MODERATOR, {"role": "contributor"}),
        ("desk/people/member/", MODERATOR, {"suspend": "", "reason": "Spam."}),
        ("desk/invitations/{invitation}/revoke/", MODERATOR, {}),
        ("desk/people/founder/", OWNER, {"set": "", "role": "contributor"}),
        ("desk/settings/", OWNER),
        ("desk/settings/", OWNER, {"name": "Van", "is_public": True, "is_open": True, "quorum": 2}),
    ),
    *under(
        "/",
        ("", ANYONE),
        *reading(ANYONE, "help/ api/docs/ template.xlsx"),
        *reading(SIGNED_IN, "new/ imports/{import}/ join/{secret}/"),
        *reading(SIGNED_IN, "me/ me/rules/ me/notifications/ me/tokens/ me/data/ me/delete/"),
        ("new/", SIGNED_IN, {"name": "Van", "is_public": True, "is_open": True, "quorum": 1, "file": FILE}),
        ("imports/{import}/", SIGNED_IN, {}),
        ("join/{secret}/", SIGNED_IN, {}),
        ("me/", SIGNED_IN, {"digest": "daily"}),
        ("me/tokens/", SIGNED_IN, {"name": "CI"}),
        ("me/tokens/{token}/revoke/", SIGNED_IN, {}),
        ("me/delete/", SIGNED_IN, {"username": "{me}"}),
    ),
]

#: These know nothing of knowledge bases, and most are a library's. What they answer depends on more than
#: the role, so they are only read, and must neither fail nor let a stranger past a sign-in.
ELSEWHERE = [
    *under("/", *reading(ANYONE, "healthz api/schema/ api/v1/kbs/car")),
    *under(
        "/accounts/",
        *reading(ANYONE, "login/ logout/ signup/ inactive/ confirm-email/ confirm-email/key/"),
        *reading(ANYONE, "password/reset/ password/reset/done/ password/reset/key/done/"),
        *reading(ANYONE, "password/reset/key/1-key/ login/code/confirm/"),
        *reading(ANYONE, "3rdparty/login/cancelled/ 3rdparty/login/error/ 3rdparty/signup/"),
        *reading(ANYONE, "social/login/cancelled/ social/login/error/ social/signup/ social/connections/"),
        *reading(ANYONE, "oidc/none/login/ oidc/none/login/callback/ oidc/none/logout/"),
        *reading(ANYONE, "oidc/none/logout/callback/ oidc/none/logout/backchannel/"),
        *reading(SIGNED_IN, "email/ password/change/ password/set/ 3rdparty/"),
        *reading(SIGNED_IN, "reauthenticate/ reauthenticate/code/ reauthenticate/code/confirm/"),
    ),
]
