import io
import json

import pytest
from django.core.management import call_command

from community_kb.accounts.models import User
from community_kb.knowledge.models import Role
from community_kb.people.forgetting import delete_account
from community_kb.people.suspensions import suspend
from community_kb.proposals.comments import add_comment
from community_kb.proposals.help_requests import answer_request, ask_for_help
from community_kb.proposals.writing import edit
from community_kb.releases.publishing import publish, unbacked
from community_kb.variables.editing import rename
from community_kb.variables.suggestions import suggest
from community_kb.voting.objections import object_to
from community_kb.voting.tally import tally
from community_kb.voting.votes import cast_vote
from tests.support.api import Caller
from tests.support.community import act, merged, person, proposal, statuses

RULE = "type = limo -> fuel = 10l"


@pytest.fixture
def leaver(car, owner):
    """Has done a little of everything, and wrote rule 7, which is in the core and in a release."""
    leaver = car.memberships.create(user=person("leaver"), role=Role.MODERATOR).user
    rule = proposal(car, leaver, RULE.replace("=", "is"), "Long trips.")
    edit(editor=leaver, rule=rule, text=RULE)
    add_comment(author=owner, rule=rule, text="Says who?")
    add_comment(author=leaver, rule=rule, text="The price list.")
    cast_vote(voter=leaver, rule=car.rules.get(number=3), value=-1)
    suggest(author=leaver, kb=car, variable="colour", values=["red", "blue"])
    act(car, leaver, "confirm", 6)
    publish(moderator=leaver, kb=merged(car), merge=car.merges.first())
    return leaver


def test_the_export_holds_what_the_person_did_and_no_secret(leaver):
    data = Caller(leaver).get("/me/data/")

    assert data["account"]["email"] == "leaver@example.org"
    assert [(rule["text"], rule["note"], rule["knowledge_base"]) for rule in data["rules"]] == [
        (RULE, "Long trips.", "car")
    ]
    assert [(vote["rule_number"], vote["value"]) for vote in data["votes"]] == [(7, 1), (3, -1)]
    assert [comment["text"] for comment in data["comments"]] == ["The price list."]
    assert all(data[kind] for kind in ("tokens", "memberships", "edits", "suggestions", "actions"))
    for private in (leaver.password, leaver.tokens.get().hash, "Says who?"):
        assert private not in json.dumps(data)


def test_the_export_has_the_sentences_as_typed_whoever_edits_later(car, owner, contributor):
    first = proposal(car, contributor, "A limo needs pdc", "Mine.")
    edit(editor=owner, rule=first, text="Without pdc no limo", note="The owner's.")
    second = proposal(car, contributor, "A skibag needs pdc")
    edit(editor=contributor, rule=second, text="A combi needs pdc")
    edit(editor=owner, rule=second, text="pdc or type != combi")
    edit(editor=contributor, rule=first, text=None, note="Mine again.")
    rename(moderator=owner, kb=car, name="pdc", value=None, to="sensors")

    mine = Caller(contributor).get("/me/data/")
    assert [(rule["sentence"], rule["text"], rule["note"]) for rule in mine["rules"]] == [
        ("A limo needs pdc", "type = limo -> pdc", "Mine again."),
        ("A combi needs pdc", "type = combi -> pdc", ""),
    ]
    assert [edit["new_sentence"] for edit in mine["edits"]] == ["A combi needs pdc"]
    assert [rule["first_sentence"] for rule in mine["rules"]] == ["A limo needs pdc", "A skibag needs pdc"]
    assert [edit["note"] for edit in mine["edited_notes"]] == ["Mine again."]
    owners = Caller(owner).get("/me/data/")
    assert [edit["new_sentence"] for edit in owners["edits"]] == ["Without pdc no limo", ""]
    assert [edit["note"] for edit in owners["edited_notes"]] == ["The owner's."]


def test_the_export_has_a_counter_example_in_the_names_that_it_was_given_in(car, owner, contributor):
    built = [["type", "limo"], ["pdc", "no"]]
    object_to(voter=contributor, rule=proposal(car, owner, "type = limo -> pdc"), counter_example=built)
    assert Caller(contributor).get("/me/data/")["objections"][0]["counter_example"] == built

    rename(moderator=owner, kb=car, name="pdc", value=None, to="sensors")
    rename(moderator=owner, kb=car, name="type", value="limo", to="sedan")
    proposal(car, owner, "sensors or type != sedan")
    objections = Caller(contributor).get("/me/data/")["objections"]
    assert [objection["counter_example"] for objection in objections] == [built, built]


def test_the_words_of_a_request_for_help_are_the_askers(car, owner, contributor):
    request = ask_for_help(author=contributor, kb=car, text="Long cars beep", note="They are long.")
    answer_request(author=owner, kb=car, request_id=request.id, text="type = limo -> pdc")

    [asked] = Caller(contributor).get("/me/data/")["help_requests"]
    assert (asked["text"], asked["note"], asked["answer"]) == ("Long cars beep", "They are long.", 7)
    [answer] = Caller(owner).get("/me/data/")["rules"]
    assert (answer["text"], answer["sentence"], answer["note"]) == ("type = limo -> pdc", "", "")


def test_deleting_forgets_the_name_and_changes_no_rule_or_release(car, owner, leaver):
    def everything():
        rules = Caller(owner).get("rules/")["results"]
        kept = [{key: rule[key] for key in rule.keys() - {"author", "revision"}} for rule in rules]
        return kept, Caller(owner).get("releases/1/"), Caller(owner).get("releases/1/rules/")

    before, caller = everything(), Caller(leaver)
    caller.post("/me/deletion/", {"username": "leaver"}, 204)
    tally(car, car.rules.values_list("meaning", flat=True))
    Caller(owner).post("merges/", status=202)

    assert statuses(merged(car))[7] == "core"
    assert everything() == before
    assert car.rules.get(number=7).author is None
    assert unbacked(car, car.merges.first()).filter(number=7).exists()
    caller.get("/me/", status=401)
    call_command("dumpdata", stdout=(database := io.StringIO()))
    assert "The price list." in database.getvalue()
    assert "leaver" not in database.getvalue()


def test_leaving_does_not_bring_suspended_votes_back(car, owner, outsider):
    cast_vote(voter=outsider, rule=car.rules.get(number=1), value=1)
    suspend(moderator=owner, kb=car, person=outsider, reason="Spam.")
    delete_account(user=outsider)
    cast_vote(voter=owner, rule=car.rules.get(number=1), value=1)

    assert car.rules.get(number=1).score == 1


def test_deleting_twice_is_harmless(outsider):
    delete_account(user=outsider)
    delete_account(user=outsider)

    assert not User.objects.exists()


def test_the_only_owner_is_refused_and_loses_nothing(car, owner, contributor):
    refusal = Caller(owner).post("/me/deletion/", {"username": "owner"}, 400)

    assert "only owner of “Car”" in refusal["detail"]
    assert car.memberships.get(role=Role.OWNER).user == owner


def test_the_wrong_name_deletes_nothing(outsider):
    assert Caller(outsider).post("/me/deletion/", {"username": "owner"}, 400)["field"] == "username"
    assert User.objects.get() == outsider
