import pytest

from analysis import read_document
from community_kb.knowledge.settings import change_settings
from community_kb.people import suspensions
from community_kb.proposals.comments import add_comment
from community_kb.proposals.writing import edit
from community_kb.releases.comparison import differences
from community_kb.releases.publishing import has_changed_since, publish, unbacked
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.refusals import ForbiddenError, StaleError
from community_kb.transfer.exporting import export_rule_set
from community_kb.variables import editing
from tests.support.community import act, merged, proposal, refused, released, revision, rule, unchanged, vote


def download(kb, number):
    return export_rule_set(kb, RuleSet.of(kb, number), "kb").data


def compared(kb, old, new=None):
    return differences(RuleSet.of(kb, old), RuleSet.of(merged(kb), new))


def numbers(quoted):
    return [found.number for found in quoted]


def test_a_release_holds_the_locked_rules_and_then_the_core_by_rank(car, moderator, contributor):
    act(car, moderator, "lock", 5)
    vote(car, contributor, 4)
    release = released(car, moderator)
    assert [(copy.number, copy.is_locked) for copy in release.rules.all()] == [
        (5, True),
        (4, False),
        (1, False),
        (2, False),
        (3, False),
    ]
    assert (release.number, car.up_to_date) == (1, True)


def test_a_merge_is_published_once(car, moderator, owner):
    release = released(car, moderator, "First.")
    with unchanged(car):
        assert publish(moderator=moderator, kb=car, merge=release.merge, notes="First.") == (release, False)
    with refused(car, StaleError, "already published, as release 1"):
        publish(moderator=owner, kb=car, merge=release.merge, notes="Mine.")


def test_a_contributor_cannot_publish(car, contributor):
    with refused(car, ForbiddenError):
        released(car, contributor)


def test_a_change_since_the_moderator_looked_stops_it(car, moderator, contributor):
    merge, seen = car.merges.get(), revision(car)
    add_comment(author=contributor, rule=rule(car, 1), text="Good.")
    assert not has_changed_since(merged(car), merge)
    vote(car, contributor, 6)
    with refused(car, StaleError, "Nothing was published"):
        publish(moderator=moderator, kb=car, merge=merge, revision=seen)
    assert has_changed_since(car, merge)


def test_a_release_never_changes_not_even_after_a_rename(car, owner):
    release = released(car, owner)
    before = download(car, 1)
    editing.rename(moderator=owner, kb=car, name="type", value=None, to="body")
    edit(editor=owner, rule=rule(car, 3), text="body = city or fuel != 4l", note="New.")
    act(car, owner, "reject", 1)
    editing.remove(moderator=owner, kb=car, name="4-wheel", value=None)
    change_settings(owner=owner, kb=car, name="Van", description="Other.")
    assert download(merged(car), 1) == before
    assert b"fuel = 4l -> type = city" in before
    with pytest.raises(TypeError, match="never changes"):
        release.save()


def test_an_earlier_merge_is_published_as_it_read_then(car, owner):
    first = car.merges.get()
    editing.rename(moderator=owner, kb=car, name="type", value=None, to="body")
    editing.rename(moderator=owner, kb=car, name="body", value="city", to="compact")
    release, _ = publish(moderator=owner, kb=merged(car), merge=first)
    assert release.rules.get(number=3).text == "fuel = 4l -> type = city"
    assert len(read_document(download(car, 1), "release.kb").rules) == 5


def test_core_rules_that_only_their_author_backs_are_listed_first(car, moderator, contributor, outsider):
    proposal(car, contributor, "type = limo -> pdc")
    proposal(car, contributor, "type = combi -> pdc")
    for number in (1, 6, 8):
        vote(car, outsider, number)
    vote(car, moderator, 7, -1)
    vote(car, outsider, 7)
    assert numbers(unbacked(car, merged(car).merges.first())) == [3, 4, 5]
    vote(car, moderator, 7, 0)
    suspensions.suspend(moderator=moderator, kb=car, person=outsider, reason="A second account.")
    assert numbers(unbacked(car, merged(car).merges.first())) == [7, 8, 1, 2, 3, 4, 5]


def test_a_rename_and_another_wording_leave_the_meaning_the_same(car, owner, contributor):
    released(car, owner)
    editing.rename(moderator=owner, kb=car, name="type", value="city", to="compact")
    vote(car, contributor, 6)
    found = compared(car, 1)
    assert (found.meaning.change, found.added, found.removed) == ("same", [], [])
    assert ([numbers(pair) for pair in found.reworded], len(found.renames)) == ([[2, 6]], 1)


def test_each_direction_of_a_change_is_shown_by_a_configuration(car, owner):
    released(car, owner)
    proposal(car, owner, "type = limo -> pdc")
    released(car, owner)
    assert (compared(car, 1, 2).meaning.change, compared(car, 2, 1).meaning.change) == ("stricter", "looser")
    act(car, owner, "reject", 1)
    found = compared(car, 1)
    assert (found.meaning.change, numbers(found.added), numbers(found.removed)) == ("both", [7], [1])
    lost, gained = found.meaning.lost.configuration, found.meaning.gained.configuration
    assert (lost["type"], lost["pdc"]) == ("limo", "no")
    assert gained["4-wheel"] == "yes"
    assert gained["type"] != "xdrive"


def test_comparing_survives_the_rename_of_what_was_added_in_between(car, owner):
    released(car, owner)
    editing.add_variable(moderator=owner, kb=car, name="roof", values=["a", "b"])
    editing.rename(moderator=owner, kb=car, name="roof", value="a", to="c")
    editing.remove(moderator=owner, kb=car, name="pdc", value=None)
    editing.rename(moderator=owner, kb=car, name="roof", value=None, to="pdc")
    assert compared(car, 1).meaning.change == "same"
