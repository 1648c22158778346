"""Refreshes a fleet, and kills its own process at the Nth step that matches: FOLDER PATTERN N.

A step is a file being opened, renamed, copied or removed, a table being inserted into the warehouse, or
the first page of the Data Docs appearing.
"""

import os
import re
import signal
import sys
import time
from pathlib import Path

from windfleet.flows import refresh
from windfleet.tasks.checker import Checker
from windfleet.warehouse import publishing

folder, pattern, remaining = sys.argv[1], re.compile(sys.argv[2]), int(sys.argv[3])
insert, finish = publishing.insert, Checker.finish


def watch(event, arguments):
    global remaining
    is_step = event in ("open", "os.rename", "os.remove", "shutil.copyfile", "insert", "docs")
    if is_step and pattern.search(" ".join(map(str, [event, *arguments]))):
        remaining -= 1
        if remaining <= 0:
            os.kill(os.getpid(), signal.SIGKILL)


def watched_insert(connection, name, rows):
    watch("insert", [name])
    insert(connection, name, rows)


def watched_finish(*arguments):
    checks = finish(*arguments)
    while pattern.search("docs"):
        for page in Path(folder, "output", ".quality").rglob("*.html"):
            watch("docs", [page])
        time.sleep(0.01)
    return checks


publishing.insert, Checker.finish = watched_insert, watched_finish
sys.addaudithook(watch)
refresh(folder)
