from community_kb.proposals.voting import cast_vote
from tests.support.community import merged, proposal, statuses


def test_an_imported_file_is_merged(car):
    assert statuses(car) == {1: "core", 2: "core", 3: "core", 4: "core", 5: "core", 6: "redundant"}
    assert car.up_to_date


def test_votes_decide_which_wording_stays(car, contributor, outsider, moderator):
    rewording = proposal(car, contributor, "not (4-wheel and type != xdrive)")
    assert (statuses(merged(car))[1], statuses(car)[rewording.number]) == ("redundant", "core")

    cast_vote(voter=outsider, rule=car.rules.get(number=1), value=1)
    assert (statuses(merged(car))[1], statuses(car)[rewording.number]) == ("core", "redundant")
