import pytest

from tests.formats.support import domains, read, refusal, short, texts

ROWS = '<relation name="r" semantics="supports">0 1|-1 +05| 7 1 |</relation>'
USE = '<constraint name="c" scope="a b" reference="r"/>'
ARRAY = '<var id="y"> 0..2 </var><array id="x" size="[3]"> 0 1 </array>'
PAIR = "<supports>(0,1)</supports></extension>"


def version2(relations=ROWS, constraints=USE, domain="-1..1 5", kind="CSP"):
    return f"""<instance><presentation name="demo" type="{kind}"/>
<domains><domain name="d">{domain}</domain></domains>
<variables><variable name="a" domain="d"/><variable name="b" domain="d"/></variables>
<relations>{relations}</relations>
<constraints>{constraints}</constraints></instance>"""


def version3(constraints="", variables=ARRAY, rest=""):
    return f"""<instance format="XCSP3" type="CSP">
<variables>{variables}</variables>
<constraints>{constraints}</constraints>{rest}</instance>"""


def test_version_2():
    empty = '<relation name="s" semantics="supports"/><relation name="n" semantics="conflicts"> </relation>'
    uses = USE + USE.replace('"r"', '"s"') + '<constraint scope="b" reference="n"/>'
    document = read(version2(ROWS + empty, uses), "a.xml")
    assert (document.name, domains(document)["b"]) == ("demo", ("-1", "0", "1", "5"))
    assert texts(document) == ["(a, b) in {(0, 1), (-1, 5)}", "(a, b) in {}", "(b) not in {}"]
    assert document.rule_ids() == ["c", "c_2", "3"]


@pytest.mark.parametrize(
    ("constraints", "expected"),
    [
        (
            "<extension><list>y x[1..2]</list><conflicts>(0,1,*) (2, 0,0)(9,0,0)</conflicts></extension>",
            ["(y, x[1], x[2]) not in {(0, 1, *), (2, 0, 0)}"],
        ),
        ("<extension><list>y</list><supports> -5..0 2 9 </supports></extension>", ["y in {0, 2}"]),
        (
            f"<block><group><extension><list>%1 %0</list>{PAIR}"
            "<args>y x[0]</args><args>x[1..2]</args></group></block>",
            ["(x[0], y) in {(0, 1)}", "(x[2], x[1]) in {(0, 1)}"],
        ),
        (
            "<group><extension><list>%... %0</list><supports>(0,1,1,2)</supports></extension>"
            "<args>y x[]</args></group>",
            ["(x[0], x[1], x[2], y) in {(0, 1, 1, 2)}"],
        ),
    ],
    ids=short,
)
def test_version_3(constraints, expected):
    assert [text.replace('"', "") for text in texts(read(version3(constraints), "a.xml"))] == expected


def test_the_variables_of_version_3():
    variables = """<var id="c" type="symbolic" note="Colour">red blue</var><var id="d" as="c"/>
    <array id="m" size="[2][2]"><domain for="m[][0]">1</domain><domain for="others">2 3</domain></array>
    <array id="gap" size="[2]"><domain for="gap[1]">4</domain></array>"""
    document = read(
        version3("<extension><list>c d</list><supports>(red,*)</supports></extension>", variables), "a.xml"
    )
    assert domains(document) == {
        **dict.fromkeys("cd", ("red", "blue")),
        **dict.fromkeys(["m[0][0]", "m[1][0]"], ("1",)),
        **dict.fromkeys(["m[0][1]", "m[1][1]"], ("2", "3")),
        "gap[1]": ("4",),
    }
    assert (document.vocabulary["c"].description, texts(document)) == ("Colour", ["(c, d) in {(red, *)}"])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (version2(kind="WCSP"), 1, "“WCSP” cannot be represented"),
        (version2(domain="0..999999999999"), 2, "more than 10,000 values"),
        (version2(domain="1.5"), 2, "Expected a whole number"),
        (version2(ROWS.replace("supports", "soft")), 4, "“soft” cannot be represented"),
        (version2(ROWS.replace("0 1", "3:0 1")), 4, "one holds “3:0”"),
        (version2(ROWS.replace("0 1", "O 1")), 4, "found “O”"),
        (version2(ROWS + ROWS), 4, "already declared"),
        (version2(ROWS.replace("0 1", "0")), 5, "a row of their table has 1 values"),
        (
            version2(constraints=USE.replace('"r"', '"global:allDifferent"')),
            5,
            "“global:allDifferent” is not",
        ),
        (version2(constraints=USE.replace("a b", "a z")), 5, "no variable “z”"),
        (version3("<allDifferent>x[]</allDifferent>"), 3, "“allDifferent” cannot be represented"),
        (version3("<group><intension>eq(%0,1)</intension><args>y</args></group>"), 3, "“intension” cannot"),
        (version3(f'<extension reifiedBy="x[0]"><list>y x[1]</list>{PAIR}'), 3, "“reifiedBy”"),
        (version3(f"<extension><list>x[2..3]</list>{PAIR}"), 3, "outside its array"),
        (version3(f"<group><extension><list>%0 %1</list>{PAIR}<args>x[]</args></group>"), 3, "these are 3"),
        (version3("<extension><list>y y</list><supports>(0,1) 2</supports></extension>"), 3, "in brackets"),
        (version3("<extension><list>y y</list><supports>({0,1},2)</supports></extension>"), 3, "only values"),
        (version3(rest="<objectives/>"), 3, "“objectives” cannot be represented"),
        (version3(variables='<var id="r" type="real">[0,1]</var>'), 2, "“real” cannot be represented"),
        (version3(variables='<array id="x" size="[99999][99999]">0</array>'), 2, "50,000 variables"),
    ],
    ids=short,
)
def test_refusals(text, line, words):
    problem = refusal(text, "a.xml")
    assert words in problem.message
    assert problem.line == line


def test_a_small_file_cannot_grow_without_bound_by_sharing_a_table():
    relation = f'<relation name="r" semantics="supports">{"0 1|" * 5000}</relation>'
    assert "10,000,000 cells" in refusal(version2(relation, USE * 1001), "a.xml").message
