import pytest

from analysis import limits
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.knowledge.settings import Settings
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.people import roles
from community_kb.runtime.refusals import InvalidError, MissingError
from community_kb.transfer import importing
from community_kb.transfer.jobs import advance, import_of
from community_kb.transfer.models import Import, Upload
from community_kb.transfer.tasks import confirm_import, start_import
from tests.support.community import CAR, merged, refused, rule, statuses, unchanged

MORE = "rules\n  type = limo -> pdc\n  fuel=4l => type=city\n  pdc or type != limo\n"


def start(user, target, text):
    return start_import(user=user, target=target, filename="more.kb", data=text.encode())


def counts(job, *names):
    return [job.report[name] for name in names]


def test_a_preview_changes_nothing_and_confirming_adds_what_it_counted(car, moderator):
    with unchanged(car):
        job = start(moderator, car, MORE)
    assert (job.step, counts(job, "rules", "skipped", "approved", "proposed")) == ("preview", [3, 1, 2, 0])
    assert confirm_import(job).step == "done"
    assert (
        list(car.rules.filter(number__gt=6).values_list("standing", "idea", "score"))
        == [("approved", 7, 0)] * 2
    )
    assert (statuses(merged(car))[7], statuses(car)[8], Upload.objects.count()) == ("core", "redundant", 0)


def test_importing_twice_adds_nothing(car, moderator):
    first, second = start(moderator, car, MORE), start(moderator, car, MORE)
    confirm_import(first)
    with unchanged(car):
        confirm_import(first)
        assert counts(confirm_import(second), "skipped") == [3]
        assert counts(confirm_import(start(moderator, car, CAR)), "skipped") == [6]


def test_a_contributors_import_makes_ordinary_proposals(car, contributor):
    job = confirm_import(start(contributor, car, "locked\n  not pdc\nrules\n  type = city or fuel != 4l\n"))
    assert "Only a moderator can lock" in job.report["warnings"][0]["message"]
    added = car.rules.filter(number__gt=6).values_list("standing", "author", "score")
    assert list(added) == [("open", contributor.id, 1)] * 2
    assert (statuses(merged(car))[7], rule(car, 3).support) == ("held", 1)


def test_only_a_moderators_file_adds_variables(car, moderator, contributor):
    text = "variables\n  roof: yes, no\n  pdc: yes, no\nrules\n  roof -> pdc\n"
    assert "only a moderator" in start(contributor, car, text).report["errors"][0]["message"]
    assert counts(confirm_import(start(moderator, car, text)), "new_variables") == [1]
    assert statuses(merged(car))[7] == "core"


def test_every_error_is_listed_with_its_line_and_nothing_is_imported(car, moderator):
    with refused(car, InvalidError, "without errors"):
        confirm_import(start(moderator, car, "rules\n  pdc\n  tpye = limo\n  fuel = 5l\n"))
    job = Import.objects.get()
    assert (job.step, [error["line"] for error in job.report["errors"]]) == ("refused", [3, 4])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("variables\n  type: city, van\nrules\n  type = van\n", "no value “van” here"),
        ("locked\n  pdc\n  not pdc\n", "No configuration would be valid"),
        ("structure\n  car\n    optional\n      pdc\n", "has a feature tree"),
    ],
)
def test_a_file_that_does_not_fit_is_refused_with_the_cause(car, moderator, text, words):
    job = start(moderator, car, text)
    assert job.step == "refused"
    assert words in job.report["errors"][0]["message"]


def test_a_failure_halfway_leaves_nothing_behind(car, moderator, monkeypatch):
    job = start(moderator, car, "variables\n  roof: yes, no\nrules\n  roof\n")
    monkeypatch.setattr(importing, "tally", None)
    with unchanged(car):
        assert confirm_import(job).step == "refused"
    assert "roof" not in vocabulary_of(car)


def test_rights_count_as_they_are_when_it_is_applied(car, owner, moderator):
    job = start(moderator, car, MORE)
    roles.set_role(actor=owner, kb=car, person=moderator, role=Role.CONTRIBUTOR)
    with unchanged(car):
        assert confirm_import(job).step == "refused"
    assert counts(confirm_import(start(moderator, car, MORE)), "approved", "proposed") == [0, 2]


def test_a_new_knowledge_base_is_made_only_on_confirming(owner):
    job = start(owner, Settings("Car", quorum=3), CAR)
    assert (job.step, KnowledgeBase.objects.count()) == ("preview", 0)
    kb = confirm_import(job).kb
    confirm_import(job)
    assert (kb.quorum, kb.rules.count(), KnowledgeBase.objects.count()) == (3, 6, 1)


def test_a_large_file_is_left_to_a_worker(car, moderator, monkeypatch):
    sent = []
    monkeypatch.setattr("community_kb.transfer.tasks.send_soon", lambda task, job: sent.append(job))
    job = start(moderator, car, MORE + "# padding\n" * 11_000)
    assert (job.step, sent) == ("reading", [str(job.id)])
    advance(job.id)
    assert confirm_import(import_of(moderator, job.id)).step == "applying"
    advance(job.id)
    advance(job.id)
    assert (import_of(moderator, job.id).step, car.rules.count()) == ("done", 8)


def test_an_import_is_its_senders_alone(car, owner, contributor):
    with pytest.raises(MissingError):
        import_of(owner, start(contributor, car, MORE).id)


def test_a_file_over_the_limit_is_refused_at_once(car, moderator, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with refused(car, InvalidError, "larger than"):
        start(moderator, car, MORE)
