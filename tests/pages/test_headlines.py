"""A rule leads with its author's sentence while that says the very rule, and otherwise with English."""

import re

import pytest

from analysis.language.parser import parse_rule
from analysis.sentences.english import in_english
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.corrections import correct
from community_kb.proposals import headlines
from community_kb.proposals.help_requests import answer_request, ask_for_help
from community_kb.proposals.writing import edit, propose
from community_kb.variables import editing
from tests.support.api import Caller
from tests.support.community import act, kb_from, merged, ordered, proposal, released, rule

DESK = """@unit price "€"
@unit weight "kg"
variables
  Top: Oak, Ash, Glass
  Frame: Fixed, Motor
  Width: "90 cm", "120 cm"
  Reach: "1 m", "2 m"
  Castors: yes, no
  Drawer: yes, no
    @attributes {price 1000, weight 30, code "DR1"}
"""
SENTENCE = "You can't have Castors with Oak"


@pytest.fixture
def car(owner):
    return kb_from(DESK, owner)


def headline(number=1):
    return Caller().get(f"rules/{number}/")["headline"]


def english(kb, number=1):
    kb.refresh_from_db()
    vocabulary = vocabulary_of(kb)
    return in_english(parse_rule(rule(kb, number).text, vocabulary), vocabulary)


def seen(client, address, **query):
    """A page's words, without what is folded away."""
    page = client.get(address if address.startswith("/") else f"/kb/car/{address}", query or None)
    assert page.status_code == 200, address
    unfolded = re.sub(r'<details class="strict[^"]*">.*?</details>', "", page.text, flags=re.DOTALL)
    return re.sub("<[^>]*>", "", unfolded).replace("&#x27;", "'").replace("&gt;", ">")


def rename(kb, moderator, name, value, to):
    editing.rename(moderator=moderator, kb=kb, name=name, value=value, to=to)


def test_every_page_that_shows_a_rule_leads_with_the_sentence(car, contributor, moderator, client):
    first = proposal(car, contributor, SENTENCE)
    client.force_login(moderator)
    assert SENTENCE in seen(client, "vote/")
    proposal(car, contributor, "Castors need Ash or Glass")
    proposal(car, contributor, "Oak needs Castors")
    act(car, moderator, "approve", 1)
    released(car, moderator)
    ordered(car, moderator, "id,Top,Castors\nA-1,Ash,yes\n")
    correct(author=contributor, rule=first, text="Castors need Glass")
    pages = ["", "rules/1/", "rules/2/", "rules/4/", "rules/1/disagree/", "rules/1/correct/"]
    pages += ["desk/core/", "desk/pruned/", "desk/held/", "desk/audit/", "releases/1/", "desk/orders/?rule=1"]
    for address in pages:
        words = seen(client, address)
        assert SENTENCE in words, address
        assert "As it was put" not in words, address
        if address != "rules/1/correct/":
            assert first.text not in words, address
    client.force_login(contributor)
    assert SENTENCE in seen(client, "/me/rules/")
    assert SENTENCE in seen(client, "/me/notifications/")


def test_the_strict_text_is_one_click_away(car, contributor, client):
    proposal(car, contributor, "Oak needs Castors")
    for address in ("/kb/car/", "/kb/car/rules/1/"):
        folded = re.search(
            r"<summary>Strict text</summary>(.*?)</details>", client.get(address).text, re.DOTALL
        )
        assert re.sub("<[^>]*>", "", folded[1]).strip() == "Top = Oak -&gt; Castors"


def test_wordings_with_the_same_english_are_told_apart_by_their_texts(car, contributor, moderator, client):
    texts = ["Top = Oak -> Castors", "if Top = Oak then Castors"]
    for text in texts:
        proposal(car, contributor, text)
    other = proposal(car, contributor, "Without Castors there is no Oak")
    merged(car)
    client.force_login(moderator)
    for address in ("", "rules/1/", "vote/"):
        words = seen(client, address)
        assert all(text in words for text in texts)
        assert other.sentence in words
        assert other.text in texts or other.text not in words


def test_a_rename_puts_the_sentence_under_the_english_until_it_is_undone(car, contributor, moderator, client):
    proposal(car, contributor, SENTENCE)
    rename(car, moderator, "Top", "Oak", "Walnut")
    assert headline() == english(car)
    assert f"As it was put: “{SENTENCE}”" in seen(client, "")
    rename(car, moderator, "Top", "Walnut", "Oak")
    assert headline() == SENTENCE


def test_a_sentence_whose_name_now_belongs_to_something_else_is_no_headline(car, contributor, moderator):
    proposal(car, contributor, SENTENCE)
    for old, new in [("Oak", "Spare"), ("Ash", "Oak"), ("Spare", "Ash")]:
        rename(car, moderator, "Top", old, new)
        assert headline() == english(car)


def test_a_new_variable_that_makes_the_sentence_ambiguous_ends_it(car, contributor, moderator):
    proposal(car, contributor, SENTENCE)
    editing.add_variable(moderator=moderator, kb=car, name="Legs", values=["Oak", "Steel"])
    assert headline() == english(car)
    editing.remove(moderator=moderator, kb=car, name="Legs", value=None)
    assert headline() == SENTENCE


def test_a_new_value_ends_a_sentence_that_only_happened_to_say_the_same(car, contributor, moderator):
    sentence = "If there is a Drawer, the Frame is not Fixed"
    propose(author=contributor, kb=car, text="Drawer -> Frame = Motor", sentence=sentence)
    assert headline() == sentence
    editing.add_values(moderator=moderator, kb=car, name="Frame", values=["Crank"])
    assert headline() == english(car)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("total(price) <= 950", "The total price is at most 900"),
        ("Width <= 100", "The Width is at most 95 cm"),
        ("Castors -> Top = Oak", "Oak needs Castors"),
        ("Castors -> Drawer", "Castors requires Drawer # but only on Sundays"),
        ("Castors -> Drawer", "Castors need a Drawer # but only on Sundays"),
        ("Castors -> Drawer", "<b>Whatever</b> comes to mind"),
    ],
)
def test_a_sentence_sent_with_another_rule_is_only_quoted(car, contributor, client, text, sentence):
    Caller(contributor).post("rules/", {"text": text, "sentence": sentence}, 201)
    assert headline() == english(car)
    page = seen(client, "rules/1/").replace("&lt;", "<")
    assert f"As it was put: “{sentence}”" in page


def test_a_changed_unit_ends_a_sentence_that_names_the_old_one(car, contributor, moderator):
    sentence = "The total weight is at most 20 kg"
    proposal(car, contributor, sentence)
    assert headline() == sentence
    change = {"variable": "Drawer", "value": "yes", "attributes": {"weight": "30000"}}
    Caller(moderator).patch("attributes/", {"changes": [change], "units": {"weight": "g"}}, 204)
    assert headline() == english(car)


def test_a_code_that_passes_to_another_value_ends_a_sentence_that_uses_it(car, contributor, moderator):
    def give_codes(**codes):
        changes = [
            {"variable": "Top", "value": top, "attributes": {"code": code}} for top, code in codes.items()
        ]
        Caller(moderator).patch("attributes/", {"changes": changes}, 204)
        car.refresh_from_db()

    give_codes(Oak="TP1", Ash="TP2")
    proposal(car, contributor, "TP1 needs Castors")
    give_codes(Oak="TP2", Ash="TP1")
    assert headline() == english(car)
    give_codes(Oak="TP1", Ash="TP2")
    assert headline() == "TP1 needs Castors"


def test_an_answer_leads_with_the_request_only_if_that_says_the_rule(car, contributor, moderator):
    for text in ("Top = Oak -> Castors", "Castors -> Top = Oak"):
        request = ask_for_help(author=contributor, kb=car, text="Oak needs Castors")
        answer_request(author=moderator, kb=car, request_id=request.id, text=text)
    assert (headline(1), headline(2)) == ("Oak needs Castors", english(car, 2))


def test_a_strict_rule_whose_units_were_converted_is_no_sentence(car, contributor, moderator, client):
    assert proposal(car, contributor, "Width + 0 <= Reach").sentence == "Width + 0 <= Reach"
    assert headline() == english(car)
    rename(car, moderator, "Reach", None, "Span")
    assert "As it was put" not in seen(client, "")
    assert "It was typed as" in client.get("/kb/car/rules/1/").text


def test_a_release_keeps_its_sentence_and_judges_it_by_its_own_names(car, contributor, moderator, client):
    mine = proposal(car, contributor, SENTENCE)
    released(car, moderator)
    edit(editor=contributor, rule=mine, text="Oak cannot be combined with Castors")
    rename(car, moderator, "Top", "Oak", "Walnut")
    act(car, moderator, "reject", 1)
    merged(car)
    [copy] = Caller().get("releases/1/rules/")["results"]
    assert (copy["headline"], copy["sentence"]) == (SENTENCE, SENTENCE)
    choices = {"release": 1, "choices": {"Top": "Oak"}, "wish": {"variable": "Castors", "value": "yes"}}
    [reason] = Caller().post("configurator/why-not/", choices)["obstacle"]["rules"]
    assert reason["headline"] == SENTENCE
    client.force_login(moderator)
    for address in ("releases/1/", "releases/compare/?old=1", "releases/new/"):
        words = seen(client, address)
        assert SENTENCE in words
        assert "As it was put" not in words
    assert f"“{SENTENCE}”" in seen(client, "rules/1/")


def test_search_finds_the_sentence_and_the_english(car, contributor, moderator, client):
    proposal(car, contributor, SENTENCE)
    strict = proposal(car, contributor, "Drawer -> Frame = Motor")
    assert Caller().all("rules/", q="CAN'T have") == [1]
    assert Caller().all("rules/", q=english(car, 2)) == [2]
    edit(editor=contributor, rule=strict, text="not (Drawer and Frame = Motor)")
    rename(car, moderator, "Drawer", None, "Schublädchen")
    assert Caller().all("rules/", q=english(car, 2).upper()) == [2]
    released(car, moderator)
    for address in ("", "releases/1/"):
        assert SENTENCE in seen(client, address, q="oak can't")
        found = seen(client, address, q=english(car, 2))
        assert english(car, 2) in found
        assert SENTENCE not in found


def test_a_sentence_is_parsed_once_however_often_it_is_shown(car, contributor, client, monkeypatch):
    propose(author=contributor, kb=car, text="Castors -> Drawer", sentence="Oak or Ash and " * 40)
    long_one = "Oak or Ash and " * 140  # It is not parsed at all.
    propose(author=contributor, kb=car, text="Drawer -> Castors", sentence=long_one)
    parsed = []
    monkeypatch.setattr(headlines, "only_meaning", lambda sentence, *_: parsed.append(sentence))
    for address in ("", "", "rules/1/"):
        seen(client, address)
    assert len(parsed) == 1


def test_an_imported_rule_is_found_by_its_english(owner):
    kb = kb_from(DESK + "rules\n  Castors -> Drawer\n  Top = Glass -> Frame = Motor\n", owner)
    assert Caller().all("rules/", q=english(kb, 2)) == [2]


def test_a_comment_in_the_middle_of_a_sentence_keeps_it_from_being_the_headline(car, contributor):
    proposal(car, contributor, "Castors need # anything but\na Drawer")
    assert headline() == english(car)


def test_the_history_shows_an_earlier_sentence_as_it_was_put(car, contributor, moderator, client):
    first = proposal(car, contributor, "Castors need a Drawer")
    edit(editor=contributor, rule=first, text="No Castors without a Drawer")
    rename(car, moderator, "Drawer", None, "Tray")
    assert "It was put as: “Castors need a Drawer”" in seen(client, "rules/1/")


@pytest.mark.parametrize(
    ("sentence", "is_glossed"),
    [("DR1 N/A w/ Oak.", True), ("Drawers (DR1) N/A w/ Oak.", False), ("Drawer N/A w/ Oak.", False)],
)
def test_english_stands_under_a_code_without_its_name(car, contributor, client, sentence, is_glossed):
    proposal(car, contributor, sentence)
    for address in ("", "rules/1/"):
        page = seen(client, address)
        assert sentence in page
        assert ("That is: Drawer cannot be combined with Oak." in page) == is_glossed


def test_a_card_says_each_wording_once(car, contributor, moderator, client):
    sentences = [SENTENCE, "Oak is not available with Castors"]
    proposal(car, contributor, sentences[0])
    proposal(car, moderator, sentences[1])
    page = seen(client, "")
    assert [page.count(sentence) for sentence in sentences] == [1, 1]


def test_a_sentence_about_a_section_is_only_quoted_once_the_section_has_grown(car, owner):
    def add_extra(name):
        editing.add_variable(moderator=owner, kb=car, name=name, values=["yes", "no"], section="Extras")
        car.refresh_from_db()

    add_extra("Lamp")
    add_extra("Shelf")
    proposal(car, owner, "At most one Extra")
    assert headline() == "At most one Extra"
    add_extra("Hook")
    assert headline() == "At most one of Lamp and Shelf can be chosen."
    assert (rule(car, 1).text, rule(car, 1).readings) == ("atmost(1, Lamp, Shelf)", None)
