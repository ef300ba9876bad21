import pytest

from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.creating import create_from_file, create_from_variables
from tests.support.community import merged, statuses


def typed(owner, variables="colour: red, green", slug="", **settings):
    settings = Settings(**{"name": "My Bike", **settings})
    return create_from_variables(owner=owner, settings=settings, variables=variables, slug=slug)


def test_typed_variables_make_an_empty_knowledge_base_that_its_maker_owns(owner):
    kb = merged(typed(owner, 'gears: 1..3\r\n"chain guard": yes, no'))
    assert [(v.name, v.values) for v in vocabulary_of(kb)] == [
        ("gears", ("1", "2", "3")),
        ("chain guard", ("yes", "no")),
    ]
    assert (kb.slug, kb.rules.count(), kb.up_to_date) == ("my-bike", 0, True)
    assert require(owner, kb, Need.OWN).is_owner


def test_a_files_rules_are_approved_with_no_votes_and_its_repeats_are_kept(owner):
    text = b"variables\n a: yes, no\n b: yes, no\nlocked\n a or b\nrules\n a -> b\n b\n b\n"
    kb = merged(create_from_file(owner=owner, settings=Settings("Two"), filename="two.kb", data=text))
    assert statuses(kb) == {1: "locked", 2: "core", 3: "redundant", 4: "redundant"}
    assert set(kb.rules.exclude(number=1).values_list("standing", "score", "author")) == {
        ("approved", 0, None)
    }


def test_a_mistake_is_refused_with_its_place_and_nothing_is_made(owner):
    with pytest.raises(InvalidError, match="Line 2, column 6") as caught:
        typed(owner, "colour: red\nsize big")
    assert (caught.value.field, KnowledgeBase.objects.count()) == ("variables", 0)


def test_a_file_whose_locked_rules_contradict_each_other_is_refused(owner):
    text = b"variables\n a: yes, no\nlocked\n a\n not a\n"
    with pytest.raises(InvalidError, match="no configuration"):
        create_from_file(owner=owner, settings=Settings("None"), filename="none.kb", data=text)


def test_an_address_is_given_once(owner):
    first, second = typed(owner), typed(owner)
    assert second.slug.startswith(f"{first.slug}-")
    with pytest.raises(InvalidError, match="not available"):
        typed(owner, slug=first.slug)
    assert KnowledgeBase.objects.count() == 2


def test_a_private_one_leaves_the_plain_address_free(owner):
    typed(owner, is_public=False)
    assert typed(owner).slug == "my-bike"
