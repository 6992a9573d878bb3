"""Interruption, progress, and the death of either side."""

import _thread
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gbt

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="These tests look at processes in /proc.")

ENDLESS = "openw, u, 'begun', /get_lun & free_lun, u & while 1 do x = 1"


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    """An orphan that has ended stays a zombie until some process reaps it."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
    except (FileNotFoundError, ProcessLookupError):
        return True


def when_begun(action):
    threading.Thread(target=lambda: (wait_until(Path("begun").exists), action())).start()


def test_an_interrupt_stops_the_command_and_keeps_the_workspace(s):
    s["kept"] = 7
    when_begun(lambda: signal.pthread_kill(threading.main_thread().ident, signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        s.run(ENDLESS)
    assert s.eval("[kept, !g.s[0].scan_number]").tolist() == [7, 152]


def test_an_interrupt_ends_a_question(s, monkeypatch):
    monkeypatch.setattr("builtins.input", lambda _: _thread.interrupt_main() or time.sleep(60))
    with pytest.raises(KeyboardInterrupt):
        s.run("n = 0 & read, n")
    monkeypatch.setattr("builtins.input", lambda _: "5")
    s.run("read, n")
    assert s["n"] == 5


def test_long_work_shows_progress(s, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    s.run("""
        for (let i = 0; i <= 8; i++) {
          workspace.console.progress("Counting", i, 8)
          await timers.promises.setTimeout(100)
        }
    """)
    assert "Counting: 100%" in capsys.readouterr().err


@pytest.mark.parametrize("is_busy", [False, True])
def test_the_next_call_says_that_the_child_has_died(s, is_busy):
    if is_busy:
        when_begun(lambda: os.kill(s.pid, signal.SIGKILL))
    else:
        os.kill(s.pid, signal.SIGKILL)
    for _ in range(2):
        with pytest.raises(gbt.SessionEnded, match="SIGKILL"):
            s.run(ENDLESS)


@pytest.mark.parametrize("work", [f"s.run({ENDLESS!r})", "open('begun', 'w'); input()"], ids=["busy", "idle"])
def test_the_child_ends_when_python_is_killed(work):
    program = f"import gbt; s = gbt.Session(); print(s.pid, flush=True); {work}"
    with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        child = int(python.stdout.readline())
        wait_until(Path("begun").exists)
        assert not has_ended(child)
        python.kill()
    wait_until(lambda: has_ended(child))


def test_closing_or_forgetting_a_session_ends_its_child():
    with gbt.Session() as closed:
        forgotten_pid = gbt.Session().pid
    assert has_ended(closed.pid)
    assert has_ended(forgotten_pid)
    with pytest.raises(gbt.SessionEnded, match="closed"):
        closed.summary()


def test_sessions_are_independent():
    def polarization(plnum):
        with gbt.Session(demo=True) as session:
            session.getps(152, plnum=plnum)
            together.wait(60)
            return session.eval("!g.s[0].polarization_num")

    together = threading.Barrier(2)
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(polarization, [1, 0])) == [1, 0]


def test_a_session_opens_no_socket(s):
    s.spectrum()
    assert [fd for fd in Path(f"/proc/{s.pid}/fd").iterdir() if str(fd.readlink()).startswith("socket")] == []
