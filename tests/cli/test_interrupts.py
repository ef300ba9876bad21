"""Exit code 1 is for findings alone."""

import signal
import subprocess
import sys

import pytest

from tests.support.remote import TOO_HARD

# A timer's handler could not run inside python-sat, so another process sends the signal.
PROPAGATING = """
from analysis.sat.circuit import Circuit
from analysis.sat.clauses import Clauses
from analysis.sat.solver import Budget, Solver

circuit = Circuit(100_000)
solver = Solver(Clauses(circuit), Budget())
solver.require([*(circuit.either(-n, n + 1) for n in range(2, 100_000)), circuit.either(-2, -100_000)])
solver.forced_by([3])
try:
    print(flush=True)
    while True:
        solver.plainly_implies(100_000, [3])
except KeyboardInterrupt:
    raise SystemExit(130)
"""
ANALYZING = """
import sys
from community_kb import cli
from community_kb.cli import analyze

class Finalized:
    def __del__(self):
        print(flush=True)
        while True:
            pass

read_input = analyze.read_input
analyze.read_input = lambda options: ({moment}, read_input(options))[1]
sys.exit(cli.main())
"""


def interrupted(script, *arguments):
    process = subprocess.Popen(
        [sys.executable, "-c", script, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        process.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.2)
        process.send_signal(signal.SIGINT)
        return process.communicate(timeout=60)[1], process.returncode
    finally:
        process.kill()


def test_ctrl_c_while_python_sat_propagates_is_a_keyboard_interrupt():
    assert interrupted(PROPAGATING) == (b"", 130)


@pytest.mark.parametrize(
    "moment", ["print(flush=True)", "Finalized() and None"], ids=["solving", "finalizing"]
)
def test_ctrl_c_ends_analyze_quietly(tmp_path, moment):
    variables = "".join(f"  pigeon{n}: 1..12\n" for n in range(13))
    (tmp_path / "hard.kb").write_text(f"variables\n{variables}rules\n  {TOO_HARD}\n")
    assert interrupted(ANALYZING.format(moment=moment), "analyze", tmp_path / "hard.kb", "--check") == (
        b"",
        130,
    )


def test_a_fault_in_the_program_is_not_a_finding(run, monkeypatch):
    monkeypatch.setattr("community_kb.cli.analyze.read_input", lambda options: 1 / 0)
    code, _, errors = run("analyze", "any.kb", "--check")
    assert (code, "ZeroDivisionError" in errors) == (70, True)
