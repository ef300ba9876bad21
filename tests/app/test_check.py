from community_kb.merging import live_check
from community_kb.merging.live_check import check_rule
from community_kb.moderation.examples import add_example
from community_kb.variables import editing
from tests.support.community import act, merged, proposal, unchanged


def check(kb, asker, text, **options):
    with unchanged(kb):
        return check_rule(asker=asker, kb=kb, text=text, **options)


def test_a_new_rule_shows_what_it_forbids_and_what_it_would_displace(car, contributor):
    found = check(car, contributor, "type = city -> (fuel != 10l and not pdc)", thorough=True)
    assert (found.finding.outcome, found.displaced.rules, found.displaced.complete) == ("new", [5], True)
    assert (found.finding.witness["type"], found.finding.witness["pdc"]) == ("city", "yes")


def test_the_twin_of_a_rejected_rule_gets_the_moderators_reason(car, moderator, contributor):
    act(car, moderator, "reject", 3, reason="The combi has it too.")
    found = check(car, contributor, "type = city or fuel != 4l")
    assert (found.finding.outcome, found.twin.number) == ("same-meaning", 3)
    assert "The combi has it too." in found.message


def test_a_rule_being_edited_is_not_its_own_twin(car, contributor):
    new = proposal(car, contributor, "type = limo -> pdc")
    assert check(car, contributor, new.text).twin == new
    rewording = check(car, contributor, "pdc or type != limo", editing=7)
    assert (rewording.finding.outcome, rewording.twin) == ("same-meaning", None)
    assert check(car, contributor, "type = combi -> pdc", editing=7).finding.outcome == "new"


def test_it_names_the_example_at_stake(car, moderator, contributor):
    add_example(moderator=moderator, kb=car, name="Plain limo", choices=[("type", "limo"), ("pdc", "no")])
    found = check(merged(car), contributor, "type = limo -> pdc")
    assert (found.finding.outcome, found.finding.example.name) == ("conflict", "Plain limo")


def test_it_follows_the_latest_merge(car, moderator, contributor):
    assert check(car, contributor, "fuel = 4l -> not skibag").finding.outcome == "implied"
    act(car, moderator, "reject", 3)
    assert check(merged(car), contributor, "fuel = 4l -> not skibag").finding.outcome == "new"


def test_a_name_newer_than_the_merge_gets_no_verdict(car, moderator, contributor):
    editing.add_variable(moderator=moderator, kb=car, name="roof", values=["yes", "no"])
    found = check(car, contributor, "roof -> pdc")
    assert found.finding.outcome == "undecided"
    assert "not merged yet" in found.message


def test_running_out_of_time_is_no_verdict(car, contributor, monkeypatch):
    monkeypatch.setattr(live_check, "SECONDS", 0)
    found = check(car, contributor, "fuel = 4l -> not skibag")
    assert found.finding.outcome == "undecided"
    assert "ran out of time" in found.message
