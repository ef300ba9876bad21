"""Each writer against the tool that it is for.

FeatureIDE cannot be installed here, so its known demands stand in.
"""

import random
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from analysis import write_document
from analysis.counting import count_configurations
from analysis.formats import WRITERS
from tests.support.logic import kb, yes_no
from tests.support.truth import World

#: `make test` installs it.
FLAMAPY = Path(sys.prefix, "flamapy", "bin", "python")
AWKWARD = """@name "Desk 2.0"
@description "Release 1. It is -- fine."
variables
  top: "oak 2.5", glass
    @value glass "Safe. Clear." {sizes [3], code "T.1"}
  drawer: yes, no
  lamp: yes, no
rules
  top = glass or drawer or lamp
    @note "Three operands. /* A note."
"""
QUOTED = r"""@name "Rider's choice"
variables
  wheel: "26\"", "26'", "26″"
  "driver's mirror": yes, no
    @attributes {"maker's price" 5}
rules
  wheel = "26\"" -> "driver's mirror"
"""
#: This must stay small, as flamapy multiplies out a sum that is spelled out for FeatureIDE.
PACKAGE = """variables
  frame: manual, motor
  package: yes, no
  tray: yes, no
    @attributes {price 40}
    @value yes when package {price 0}
    @value yes when frame = motor {price 20}
rules
  total(price) <= 30
"""


def samples(count):
    """Each with its number of configurations, by truth table."""
    for seed in range(count):
        world = World(random.Random(seed), variables=2 if seed % 2 else 4, tree=seed % 2)
        rules = [world.rule() for _ in range(seed % 3)]
        text = (
            world.declarations
            + "rules\n"
            + "".join(f'  {rule.text}\n    @note "A note."\n' for rule in rules)
        )
        yield replace(kb(text), name="A model", description="Of today."), len(world.valid(rules))
    yield kb(AWKWARD), 7
    yield kb(QUOTED), 5


def flamapy_counts(paths):
    script = Path(__file__).with_name("count_with_flamapy.py")
    done = subprocess.run([FLAMAPY, "-I", script, *paths], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("key", ["uvl", "featureide", "dimacs"])
def test_flamapy_counts_the_same_configurations(key, tmp_path):
    expected = {}
    for at, (document, count) in enumerate(samples(36)):
        path = tmp_path / f"{at}{WRITERS[key].ending}"
        path.write_bytes(write_document(document, key).data)
        expected[path] = str(count)
    assert flamapy_counts(expected) == list(expected.values())


def test_flamapy_counts_the_same_configurations_where_amounts_depend_on_a_choice(tmp_path):
    desk = kb(PACKAGE)
    paths = []
    for key in ("featureide", "dimacs", "uvl"):
        path = tmp_path / f"desk{WRITERS[key].ending}"
        path.write_bytes(write_document(desk, key).data)
        paths.append(path)
    # Of the 8 configurations, only the tray with a manual frame and no package costs too much.
    # flamapy skips the sums in UVL. What it shows there is that the helpers add and forbid nothing.
    assert flamapy_counts(paths) == ["7", "7", "8"]


def test_featureide_knows_its_file_and_its_uvl_parser_meets_nothing_that_it_fails_on():
    xml, uvl = (write_document(kb(AWKWARD), key).data.decode() for key in ("featureide", "uvl"))
    assert re.match(r"\A\s*(<[?]xml\s.*[?]>\s*)?<(extendedF|f)eatureModel[\s>]", xml)
    texts = re.findall(r"'[^'\n]*'", uvl)
    assert (len(texts), "." in "".join(texts), "sizes [3.0]" in uvl) == (2, False, True)


def test_no_name_in_uvl_holds_a_quotation_mark_that_featureide_refuses():
    written = write_document(kb(QUOTED), "uvl")
    assert "'" not in written.data.decode()
    assert '"wheel_26″" => "driver’s mirror"' in written.data.decode()
    assert any("“driver's mirror” is “driver’s mirror”" in notice for notice in written.notices)


def test_a_sum_in_uvl_gets_a_notice_about_featureide():
    def notices(text):
        return [it for it in write_document(kb(text), "uvl").notices if "miscounts sums" in it]

    assert notices(QUOTED) == []
    [notice] = notices(QUOTED + """  cheap: total("maker's price") < 5""")
    assert notice.endswith("These rules have sums: “cheap”.")


def test_a_description_that_flamapy_cannot_read_gets_a_notice():
    document = kb('variables\n top: oak, glass\n  @description "What it is made of"')
    assert any("flamapy needs the UVL file" in it for it in write_document(document, "featureide").notices)


def test_the_counter_agrees_with_truth_tables():
    for document, count in samples(8):
        assert count_configurations(document, 60) == str(count)
    assert count_configurations(kb(yes_no(*(f"v{n}" for n in range(200)))), 60) == str(2**200)
