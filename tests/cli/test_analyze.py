import fcntl
import json
import os
import pty
import struct
import subprocess
import sys
import termios

import pytest

from tests.support.logic import DATA, pigeonhole, yes_no

COMMAND = [sys.executable, "-m", "community_kb", "analyze"]
CAR = DATA / "car.kb"


def analyze(*arguments):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, text=True)


def test_json():
    found = json.loads(analyze(CAR, "--json", "--explain").stdout)
    assert (found["variables"], found["proven"], set(found["seconds"])) == (5, True, {"read", "core"})
    assert found["rules"][1] == {
        "id": "c2",
        "text": "skibag = yes -> type != city",
        "status": "core",
        "witness": {"skibag": "yes", "type": "city"},
    }
    assert (found["rules"][5]["status"], found["rules"][5]["because"]) == ("redundant", ["c2"])


def test_json_has_no_reasons_unless_asked():
    assert all(
        set(rule) == {"id", "text", "status"} for rule in json.loads(analyze(CAR, "--json").stdout)["rules"]
    )


def test_the_report_gives_the_core_the_reasons_and_the_rate():
    done = analyze(CAR)
    assert (done.returncode, done.stderr) == (0, "")
    assert "Core (5)" in done.stdout
    assert "already covered by\n        c2: skibag = yes -> type != city" in done.stdout
    assert "Redundancy rate: 16.7% (1 of 6 rules)" in done.stdout


@pytest.mark.parametrize(("rules", "code"), [("a\nb", 0), ("a\na or b", 1), ("a\nnot a", 1)])
def test_check(tmp_path, rules, code):
    (tmp_path / "a.kb").write_text(yes_no("a", "b") + "rules\n" + rules)
    assert analyze(tmp_path / "a.kb", "--check").returncode == code


@pytest.mark.parametrize(
    ("content", "message"),
    [(yes_no("bell") + "rules\n  bel", ":4:3: There is no"), (None, ":1:1: The file cannot")],
)
def test_bad_input(tmp_path, content, message):
    path = tmp_path / "a.kb"
    if content:
        path.write_text(content)
    done = analyze(path, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"{path}{message}")


def test_it_does_not_load_django():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], CAR], capture_output=True, text=True
    )
    assert "pysat" in done.stderr
    assert "django" not in done.stderr


def test_an_undecided_rule_fails_the_check_and_a_terminal_sees_progress(tmp_path):
    names, impossible = pigeonhole(12)
    (tmp_path / "hard.kb").write_text(f"{yes_no(*names)}rules\n  {impossible}\n  p0h0\n")
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    command = [*COMMAND, tmp_path / "hard.kb", "--check"]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, text=True)
    os.write(terminal, b"end")
    assert b"Checking for conflicts" in os.read(screen, 100_000)
    assert done.returncode == 1
    assert "too hard to decide in time" in done.stdout
    assert "Not proven" in done.stdout
