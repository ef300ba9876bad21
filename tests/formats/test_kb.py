import codecs
from decimal import Decimal

import pytest

from analysis import InputError, analyze, limits, read_document
from analysis.formats.kb import read_variables, write_kb
from tests.support.logic import kb, yes_no

FULL = """\
@name "Bike shop"
# A comment (with a bracket
variables
  size: 26..28, "29\\"" # another
    @description "Wheel size,\\nin inches"
    @value 26 "For children"
  Bell: no, yes

structure
  Bike
    @attributes {abstract true, price 5.50, tags ["a", {deep "b"}]}
    optional
      Bell
      "or"
        [1..*]
          "rules"
          Lamp
            @description "Front # lamp"

rules
  first: Bell -> size in {26,  # small
                          27}
    @note "Larger bikes have a horn."
locked
  "rules"   # it is a feature
rules
  "a label": Lamp
"""


def test_everything_a_file_can_hold():
    document = kb(FULL)
    size = document.vocabulary["size"]
    assert (document.name, size.values) == ("Bike shop", ("26", "27", "28", '29"'))
    assert (size.description, size.value_descriptions) == ("Wheel size,\nin inches", {"26": "For children"})
    attributes = {"abstract": True, "price": Decimal("5.50"), "tags": ["a", {"deep": "b"}]}
    assert document.vocabulary["Bike"].attributes == attributes
    groups = [(group.parent, group.bounds, group.children) for group in document.vocabulary.structure.groups]
    assert groups == [("Bike", (0, 2), ("Bell", "or")), ("or", (1, 2), ("rules", "Lamp"))]
    assert document.rule_ids() == ["first", "2", "a label"]
    assert [(rule.line, rule.locked) for rule in document.rules] == [(21, False), (25, True), (27, False)]
    assert (document.rules[0].note, document.rules[1].text) == ("Larger bikes have a horn.", '"rules"')


def test_what_is_written_reads_back():
    first = kb(FULL)
    second = kb(write_kb(first))
    assert list(second.vocabulary) == list(first.vocabulary)
    assert (second.name, second.vocabulary.structure) == (first.name, first.vocabulary.structure)
    before, after = ([(r.formula, r.label, r.note, r.locked) for r in d.rules] for d in (first, second))
    assert after == before


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.replace("\n", "\r").replace("  ", "\t").encode(),
        lambda text: text.replace("  ", "").replace("rules", "Rules:").encode(),
    ],
)
def test_files_as_editors_save_them(saved):
    document = read_document(saved("variables\n  finish: café, crème\nrules\n  finish = café"), "a.KB")
    assert [(rule.text, rule.line) for rule in document.rules] == [("finish = café", 4)]


def test_repeated_at_lines_add_up():
    assert kb(yes_no("a") + 'rules\n a\n @note "one"\n # aside\n @note "two"').rules[0].note == "one\ntwo"


def test_typed_variables_need_no_heading():
    assert [variable.name for variable in read_variables("a: 1..3\nb: yes, no").vocabulary] == ["a", "b"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# To do", "1:1: There are no variables"),
        (
            "varables\n  a: x",
            "1:1: Expected a heading (variables, structure, locked or rules), but found “var",
        ),
        ("variables\n  roof rack: x", "2:8: Expected “:” and the values (a name with spaces needs quotes)"),
        ("variables\n  a: x\n  a: y", "3:3: “a” is already declared on line 2."),
        ("variables\n  a: x, x", "2:3: “a” has the value “x” twice."),
        ("variables\n  a:", "2:3: “a” needs at least one value."),
        ("variables\n  a: 5..1", "2:6: This range is empty"),
        ("variables\n  a: 1..999999999999", "2:6: A variable can have at most 10,000 values."),
        (
            "variables\n" + "".join(f" v{n}: 1..10000\n" for n in range(101)),
            "102:2: There are more than 1,000,000",
        ),
        (yes_no("a") + "rules\n  (a or\n  a\n", "4:3: This bracket “(” is never closed."),
        (yes_no("a") + "rules\n  x: a\n  x: a\n", "5:1: The label “x” is already used on line 4."),
        (yes_no("a") + "rules\n  2: a\n  a\n", "4:1: “2” is both a label and the number"),
        ("variables\nlocked: yes, no\nrules\nlocked\nnot locked", "4:1: Is this a heading or a rule?"),
        ("variables\n  a: x, y\nstructure\n  a", "4:3: “a” is not a yes/no variable"),
        ("structure\n  a\n    or\n      b\n      b", "5:1: “b” is already declared on line 4."),
        (yes_no("a") + '    @note "x"', "3:6: Expected @description, @value, @attributes, @section"),
        (yes_no("a") + "\0", "3:1: This is not plain text."),
    ],
    ids=lambda value: value[:20].replace("\0", ""),
)
def test_refusals(text, message):
    with pytest.raises(InputError) as caught:
        kb(text)
    assert str(caught.value).startswith(message)


def test_every_bad_rule_is_reported():
    with pytest.raises(InputError) as caught:
        kb(yes_no("a") + "rules\n  b\n  a\n  a ->\n")
    assert [problem.line for problem in caught.value.problems] == [4, 6]


@pytest.mark.parametrize(
    ("limit", "words"), [("RULES", "rules"), ("VARIABLES", "variables"), ("FILE_BYTES", "MB")]
)
def test_limits(monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=f"{words}, which is the limit"):
        kb(yes_no(*"abc") + "rules\n  a\n  b\n  c\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            yes_no(*"ab") + "locked\n  a\n  b\n  not a\n",
            "7:1: This locked rule contradicts the one on line 5,",
        ),
        ("structure\n  a\nlocked\n  not a", "4:1: This locked rule contradicts the feature tree"),
        ("structure\n  a\n    [2]\n      b", "1:1: The feature tree allows no configuration. a is the root"),
    ],
)
def test_an_impossible_background_is_refused(text, message):
    with pytest.raises(InputError) as caught:
        analyze(kb(text))
    assert str(caught.value).startswith(message)
