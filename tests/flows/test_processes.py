import os
import subprocess
import sys

import pytest

START = """
import os, signal, psutil
from contextlib import ExitStack
from windfleet.tasks.processes import process_pool

with ExitStack() as cleanup:
    answer = process_pool(1, cleanup).submit(abs, -7)
    {meanwhile}
    print(answer.result(), os.environ.get("PYTHONSAFEPATH"))
"""


def run(folder, script):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONSAFEPATH"}
    # As for the installed command, the working folder is not on the script's own path.
    command = [sys.executable, "-P", "-c", script]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout.strip(), done.stderr


def test_a_script_in_the_working_folder_is_not_taken_for_a_module(tmp_path):
    for name in ("random", "signal"):
        (tmp_path / f"{name}.py").write_text("print('my own script')")
    assert run(tmp_path, START.format(meanwhile="")) == (0, "7 None", "")


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_processes_leave_an_interrupt_to_their_parent(tmp_path):
    interrupt = "[child.send_signal(signal.SIGINT) for child in psutil.Process().children()]"
    assert run(tmp_path, START.format(meanwhile=interrupt)) == (0, "7 None", "")


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_an_interrupt_during_a_query_is_no_fault(tmp_path):
    script = """
import os, signal, threading, duckdb
from windfleet.cli import app

def query():
    connection = duckdb.connect()
    connection.execute("SET enable_progress_bar = false")
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        connection.execute("SELECT sum(hash(range)) FROM range(10_000_000_000_000)").fetchall()
    finally:
        connection.interrupt()

app.build_app = lambda: query
try:
    app.main()
except KeyboardInterrupt:  # before the query began
    raise SystemExit(130)
"""
    assert run(tmp_path, script) == (130, "", "")
