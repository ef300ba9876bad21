from decimal import Decimal

import pytest

from analysis import write_document
from analysis.formats.kb import read_kb, write_kb
from tests.formats.support import outline, read, refusal, short, texts, valid

TREE = '<and name="Bike"><feature name="A"/><feature name="B"/><feature name="C"/></and>'
A, B, C = (f"<var>{name}</var>" for name in "ABC")
RICH = """<?xml version="1.0" encoding="UTF-8"?>
<extendedFeatureModel>
  <properties><graphics key="legendhidden" value="true"/></properties>
  <struct>
    <and abstract="true" name="Bike &amp; Co">
      <description>
        Two wheels
        and a frame
      </description>
      <attribute name="Price" recursive="true" type="double" unit="€" value="8.5E2"/>
      <feature name="Bell" mandatory="TRUE"><attribute name="Tone" type="string" value="4&#10;5"/></feature>
      <alt mandatory="true" name="Frame">
        <graphics key="collapsed" value="false"/>
        <feature mandatory="true" name="Cafe&#x301;"><attribute name="Kg" type="long" value="4"/></feature>
        <or hidden="true" name=" Steel"/>
      </alt>
      <or name="Lights"><feature name="Lamp"/></or>
    </and>
  </struct>
  <constraints>
    <rule><description>Law</description><tags>x</tags><imp><var>Bell</var><var> Steel</var></imp></rule>
    <rule><atmost1><var>Café</var><var>Lamp</var></atmost1></rule>
  </constraints>
  <featureOrder userDefined="true"><feature name="Other"/></featureOrder>
</extendedFeatureModel>"""


def model(formula="", tree=TREE):
    rule = formula and f"<rule>{formula}</rule>"
    return f"<featureModel>\n<struct>{tree}</struct>\n<constraints>{rule}</constraints></featureModel>"


def test_the_tree_descriptions_and_attributes_are_kept():
    document = read(RICH, "model.xml")
    assert outline(document) == (
        "Bike & Co <optional> Bell <mandatory> Frame <alternative> Café  Steel <optional> Lights <or> Lamp"
    )
    bike = document.vocabulary["Bike & Co"]
    price = {"type": "double", "value": Decimal(850), "unit": "€", "recursive": True}
    assert (bike.description, bike.attributes) == (
        "Two wheels\nand a frame",
        {"abstract": True, "Price": price},
    )
    assert document.vocabulary["Café"].attributes == {"Kg": 4}
    assert [(rule.text, rule.note, rule.line) for rule in document.rules] == [
        ('Bell -> " Steel"', "Law", 21),
        ("atmost(1, Café, Lamp)", "", 22),
    ]


def test_a_model_comes_back_the_same_by_way_of_a_kb_file():
    first = read(RICH, "model.xml")
    written = write_document(read_kb(write_kb(first)), "featureide")
    second = read(written.data, "model.xml")
    assert (list(second.vocabulary), second.vocabulary.structure) == (
        list(first.vocabulary),
        first.vocabulary.structure,
    )
    assert ([r.note for r in second.rules], valid(second)) == ([r.note for r in first.rules], valid(first))
    assert all(notice.startswith("flamapy") for notice in written.notices)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (f"<disj>{A}{B}{C}</disj>", "A or B or C"),
        (f"<conj><not>{A}</not><disj>{B}</disj></conj>", "not A and B"),
        (f"<eq>{A}<imp>{B}{C}</imp></eq>", "A <-> (B -> C)"),
        ("<conj/>", "true"),
        ("<disj/>", "false"),
        (f"<disj>{A}" * 3000 + "</disj>" * 3000, " or ".join("A" * 3000)),
    ],
    ids=short,
)
def test_formulas(formula, text):
    assert texts(read(model(formula), "m.xml")) == [text]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (model(f"<imp>{A}{B}{C}</imp>"), 3, "<imp> has 3 operands here, but takes 2"),
        (model("<not/>"), 3, "takes 1"),
        (model(A + B), 3, "one formula, but this holds 2"),
        (model(f"<choose1>{A}</choose1>"), 3, "“choose1” cannot be represented"),
        (model("<var>A </var>"), 3, "no feature “A ”. Did you mean “A”?"),
        (model(f"<disj>A{B}</disj>"), 3, "Expected <var>"),
        (model("<not>" * 300 + A + "</not>" * 300), 3, "200 deep"),
        (model("<not>" * 9000 + A + "</not>" * 9000), 3, "200 deep"),
        (model(tree=TREE + '<feature name="Car"/>'), 2, "exactly one"),
        (model(tree='<and name="A"><feature name="A"/></and>'), 2, "already declared"),
        (model(tree='<and name="A"><xor name="B"/></and>'), 2, "“xor” cannot be represented"),
        (model(tree='<feature name="A"><feature name="B"/></feature>'), 2, "how they are grouped"),
        (model(tree="<feature/>"), 2, "needs the attribute “name”"),
        (model(tree="".join(f'<and name="f{n}">' for n in range(202)) + "</and>" * 202), 2, "200 deep"),
        ("<featureModel>\n<imports/></featureModel>", 2, "“imports” cannot be represented"),
        ("\n<featureModel>\n<struct></featureModel>", 3, "not well-formed XML: mismatched tag"),
    ],
    ids=short,
)
def test_refusals(text, line, words):
    problem = refusal(text, "m.xml")
    assert words in problem.message
    assert problem.line == line
