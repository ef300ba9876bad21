from community_kb.proposals.writing import edit, withdraw
from community_kb.runtime.refusals import ForbiddenError, InvalidError
from tests.support.community import act, merged, proposal, refused, rule, statuses, unchanged, vote


def test_a_withdrawn_rule_takes_no_part_and_gives_back_what_it_displaced(car, contributor):
    new = proposal(car, contributor, "type = city or fuel != 4l")
    assert statuses(merged(car))[3] == "redundant"
    assert withdraw(author=contributor, rule=new)
    assert (statuses(merged(car))[3], statuses(car)[7], rule(car, 3).support) == ("core", "withdrawn", 0)
    with unchanged(car):
        assert withdraw(author=contributor, rule=new)


def test_once_another_has_voted_only_the_authors_vote_goes(car, contributor, outsider):
    new = proposal(car, contributor, "type = limo -> pdc")
    vote(car, outsider, 7)
    assert not withdraw(author=contributor, rule=new)
    assert (statuses(merged(car))[7], new.score) == ("core", 1)


def test_not_even_an_owner_withdraws_anothers_rule(car, owner, contributor):
    new = proposal(car, contributor, "pdc")
    with refused(car, ForbiddenError, "Only its author"):
        withdraw(author=owner, rule=new)


def test_a_withdrawn_rule_is_over_but_its_text_can_be_proposed_afresh(car, contributor, moderator):
    new = proposal(car, contributor, "pdc")
    withdraw(author=contributor, rule=new)
    with refused(car, InvalidError, "withdrawn"):
        edit(editor=contributor, rule=new, text="pdc = yes")
    with refused(car, InvalidError, "withdrawn"):
        act(car, moderator, "approve", 7)
    assert proposal(car, contributor, "pdc").number == 8
