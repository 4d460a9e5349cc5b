"""Finding the program, watching it and stopping it."""

import _thread
import os
import signal
import subprocess
import sys
from importlib.metadata import version

import pytest

import rsgame
from rsgame import _program

# The totals of the two rings drift apart, so no step can be skipped.
RINGS = "state x in 0..999 state ring in 1..2 next x' = mod(x + 1, 1000) cost ring * x"
ENDLESS = {"model": RINGS, "horizon": 10**9}


def test_the_package_and_the_program_have_one_version():
    shown = subprocess.run([sys.executable, "-m", "rsgame", "--version"], capture_output=True, text=True, check=True)
    assert shown.stdout.strip() == rsgame.__version__ == version("rsgame")


def test_a_missing_program_comes_with_the_way_to_get_it(monkeypatch, tmp_path):
    monkeypatch.delenv("RSGAME", raising=False)
    for name in ("PATH", "HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setattr(_program, "__file__", str(tmp_path / "_program.py"))
    with pytest.raises(rsgame.ProgramNotFound, match="build_wheel.py(.|\n)*dotnet tool install"):
        rsgame.solve("cost 1")


def test_solving_arrays_does_not_pay_for_importing_pandas():
    script = "import sys, rsgame; rsgame.solve(([[[1]]], [[2]])).values; print('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False\n"


@pytest.fixture
def interruptible():
    """A job in the background inherits SIGINT as ignored, and Python then raises no KeyboardInterrupt."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.skipif(sys.platform == "win32", reason="Only a console can interrupt a program there.")
def test_long_work_shows_progress_and_an_interrupt_stops_it_with_the_best_bounds(interruptible):
    lines = []

    def interrupt_once_solving(line):
        if line.startswith("Solving: [") and not any(earlier.startswith("Solving: [") for earlier in lines):
            lines.append(line)
            _thread.interrupt_main()
        lines.append(line)

    with pytest.raises(KeyboardInterrupt) as caught:
        rsgame.solve(**ENDLESS, progress=interrupt_once_solving)

    best = caught.value.result
    assert best.stop == "cancelled" and best.bounds[0] <= 499.5e9 and best.bounds[1] >= 999e9
    assert lines[-1] == ""
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_progress_goes_to_standard_error_and_stays_out_of_the_warning(capsys):
    with pytest.warns(rsgame.UnfinishedWarning) as caught:
        solution = rsgame.solve(**ENDLESS, time_limit=3, progress=True)
    assert capsys.readouterr().err.startswith("\r")
    assert "\r" not in str(caught[0].message)
    assert "cut short" in solution._repr_html_()
