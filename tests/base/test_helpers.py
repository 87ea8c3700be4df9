"""Each case runs in a fresh Python, as a process that has threads, like pytest's, is never forked."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

START = """
import os, signal, threading
from ifc_masonry.base.errors import InputError
from ifc_masonry.base.helpers import Helper
from ifc_masonry.base.messages import msg
from ifc_masonry.base.progress import Progress, finish

PARENT = os.getpid()

def where():
    return "here" if os.getpid() == PARENT else "apart"

def doubling(trouble=lambda: None):
    yield Progress(msg("Starting"), 0, 1)
    yield where()
    while True:
        number = yield None
        if number == 2:
            trouble()
        yield f"{2 * number} {where()}"

def talk(helper):
    print(finish(helper.answer(), lambda step: print(step.stage)))
    for number in (1, 2, 3):
        helper.ask(number)
        print(finish(helper.answer()))
    helper.close()
"""
ALL_HERE = ["Starting", "here", "2 here", "4 here", "6 here"]


def said(code):
    root = Path(__file__).resolve().parents[2]
    run = subprocess.run([sys.executable, "-c", START + code], cwd=root, capture_output=True, timeout=60)
    assert run.stderr == b""
    return run.stdout.decode().splitlines()


def test_a_copy_reports_and_answers():
    assert said("talk(Helper(doubling, apart=True))") == [
        "Starting",
        "apart",
        "2 apart",
        "4 apart",
        "6 apart",
    ]


@pytest.mark.parametrize(
    "code",
    [
        "talk(Helper(doubling, apart=False))",
        "threading.Thread(target=signal.pause, daemon=True).start(); talk(Helper(doubling, apart=True))",
        "def refuse(): raise OSError(11, 'No more processes')\nos.fork = refuse\n"
        "talk(Helper(doubling, apart=True))",
    ],
    ids=["unasked", "beside a thread", "refused"],
)
def test_with_no_copy_the_work_is_done_here(code):
    assert said(code) == ALL_HERE


@pytest.mark.parametrize("end", ["os.kill(os.getpid(), signal.SIGKILL)", "1 / 0"])
def test_the_work_of_a_copy_that_dies_is_taken_up_where_it_was(end):
    code = f"talk(Helper(lambda: doubling(lambda: where() == 'apart' and {end}), apart=True))"
    assert said(code) == ["Starting", "apart", "2 apart", "4 here", "6 here"]


def test_bad_input_that_a_copy_meets_is_raised_here():
    code = """
def refuse():
    raise InputError(msg("Refused {it}.", it=where()))
try:
    talk(Helper(lambda: doubling(refuse), apart=True))
except InputError as error:
    print(error.message)
"""
    assert said(code) == ["Starting", "apart", "2 apart", "Refused apart."]


def test_what_is_shared_comes_back_as_itself():
    code = """
class Wall: ...
walls = [Wall(), Wall()]
def work():
    yield where(), walls[1]
place, wall = finish(Helper(work, apart=True, shared=walls).answer())
print(place, wall is walls[1])
"""
    assert said(code) == ["apart True"]


def test_ctrl_c_ends_a_newborn_copy_without_a_word():
    code = "os.register_at_fork(after_in_child=lambda: signal.raise_signal(signal.SIGINT))\n"
    assert said(code + "talk(Helper(doubling, apart=True))") == ALL_HERE


def test_ctrl_c_during_the_fork_is_not_lost():
    code = """
os.register_at_fork(after_in_parent=lambda: signal.raise_signal(signal.SIGINT))
try:
    talk(Helper(doubling, apart=True))
except KeyboardInterrupt:
    print("stopped")
"""
    assert said(code) == ["stopped"]


def test_ctrl_c_lets_a_copy_tidy_up_after_a_request():
    code = """
def interrupted():
    if where() == "apart":
        try:
            signal.raise_signal(signal.SIGINT)
        finally:
            os.write(1, b"tidied\\n")
helper = Helper(lambda: doubling(interrupted), apart=True)
finish(helper.answer())
helper.ask(2)
helper.close()
"""
    assert said(code) == ["tidied"]
