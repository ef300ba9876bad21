from analysis.merging.inputs import Stance
from community_kb.proposals.models import NO_VOTE
from community_kb.proposals.writing import edit
from community_kb.runtime.refusals import InvalidError, StaleError
from community_kb.variables.editing import add_values, remove
from community_kb.voting.votes import Opinion, cast_vote, give_opinion
from tests.support.community import act, merged, proposal, refused, revision, rule, statuses, unchanged, vote

REWORDING = "not (4-wheel and type != xdrive)"


def figures(kb, number):
    return rule(kb, number).score, rule(kb, number).support


def say(kb, voter, number, opinion):
    give_opinion(voter=voter, rule=rule(kb, number), opinion=Opinion(opinion))
    return dict(voter.votes.exclude(value=NO_VOTE).values_list("rule__number", "value"))


def test_a_vote_can_be_repeated_changed_and_taken_back(car, contributor):
    for value in (1, -1, 0):
        vote(car, contributor, 1, value)
        assert figures(car, 1) == (value, value)
        with unchanged(car):
            vote(car, contributor, 1, value)


def test_votes_decide_which_wording_stays(car, contributor, outsider):
    proposal(car, contributor, REWORDING)
    assert (statuses(merged(car))[1], statuses(car)[7]) == ("redundant", "core")
    vote(car, outsider, 1)
    assert (statuses(merged(car))[1], statuses(car)[7]) == ("core", "redundant")


def test_a_person_supports_an_idea_once_however_many_wordings_they_vote_for(car, contributor):
    vote(car, contributor, 2)
    vote(car, contributor, 6)
    assert figures(car, 2) == figures(car, 6) == (1, 1)


def test_a_down_vote_counts_against_the_idea_only_on_its_oldest_wording(car, contributor):
    vote(car, contributor, 6, -1)
    assert figures(car, 6) == (-1, 0)
    vote(car, contributor, 2, -1)
    assert figures(car, 6) == (-1, -1)


def test_an_opinion_sets_the_votes_on_all_wordings(car, contributor, outsider):
    vote(car, outsider, 6)
    assert say(car, contributor, 6, "disagree") == {2: Stance.OPPOSES}
    assert say(car, contributor, 2, "agree") == {2: Stance.AGREES}
    assert (figures(car, 2), figures(car, 6)) == ((0, 2), (2, 2))
    assert say(car, contributor, 2, "prefer") == {2: 1}
    with unchanged(car):
        assert say(car, contributor, 6, "agree") == {2: 1}
    assert say(car, contributor, 6, "none") == {}


def test_a_rejected_rule_takes_no_votes_but_gives_them_back(car, moderator, contributor):
    vote(car, contributor, 1)
    act(car, moderator, "reject", 1)
    with refused(car, InvalidError, "was rejected"):
        vote(car, contributor, 1, -1)
    vote(car, contributor, 1, 0)
    assert figures(car, 1) == (0, 0)


def test_a_vote_never_lands_on_a_meaning_that_the_voter_did_not_read(car, contributor, outsider):
    new = proposal(car, contributor, "type = limo -> pdc")
    seen = revision(car)
    edit(editor=contributor, rule=new, text="type = limo -> not pdc")
    with refused(car, StaleError, "meaning of rule 7 has changed"):
        cast_vote(voter=outsider, rule=new, value=1, revision=seen)


def test_a_rewording_does_not_make_a_vote_stale(car, contributor, outsider):
    new = proposal(car, contributor, "type = limo -> pdc")
    seen = revision(car)
    edit(editor=contributor, rule=new, text="pdc or type != limo")
    cast_vote(voter=outsider, rule=new, value=1, revision=seen)
    assert new.score == 2


def test_when_a_new_value_splits_an_idea_each_opinion_stays_with_what_was_read(
    car, owner, contributor, outsider
):
    """Rules 2 and 6 mean the same until there is a fifth type."""
    vote(car, owner, 6)
    say(car, contributor, 2, "agree")
    say(car, outsider, 6, "disagree")
    seen = revision(car)
    add_values(moderator=owner, kb=car, name="type", values=["van"])
    assert dict(contributor.votes.values_list("rule__number", "value")) == {2: Stance.AGREES}
    assert (rule(car, 2).support, rule(car, 6).support, rule(car, 6).idea) == (0, 0, 6)
    with refused(car, StaleError, "meaning of rule 6 has changed"):
        cast_vote(voter=outsider, rule=rule(car, 6), value=1, revision=seen)

    seen = revision(car)
    remove(moderator=owner, kb=car, name="type", value="van")
    assert (rule(car, 2).support, rule(car, 6).idea) == (1, 2)
    with refused(car, StaleError):
        cast_vote(voter=outsider, rule=rule(car, 2), value=1, revision=seen)
    cast_vote(voter=outsider, rule=rule(car, 3), value=1, revision=seen)
    assert say(car, outsider, 2, "none") == {3: 1}
