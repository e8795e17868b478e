"""A clinic's bookings, on the console's HTTP interface and the database of `linematch sync --history`.

    booking.py open 2031-03-04T09:00+01:00 6    six slots of half an hour
    booking.py book ann 2031-03-04T10:00+01:00
    booking.py cancel ann
    booking.py tell                             a message for each customer whose slot has moved

LINEMATCH_URL, LINEMATCH_TOKEN and LINEMATCH_DATABASE say where those two are. It needs only Python itself.
"""
import json
import os
import sqlite3
import sys
import time
import urllib.error
import urllib.request
import uuid
from datetime import datetime, timedelta

LINE = "surgery"
SLOT = timedelta(minutes=30)


def send(kind, **fields):
    """Returns the job's receipt. With its dedupeId, an event that got no answer is safe to send again."""
    request = urllib.request.Request(
        os.environ.get("LINEMATCH_URL", "http://127.0.0.1:8080") + "/api/events?committed=true",
        json.dumps({"type": kind, "line": LINE, "dedupeId": str(uuid.uuid4())} | fields).encode(),
        {"Content-Type": "application/json", "Authorization": "Bearer " + os.environ.get("LINEMATCH_TOKEN", "none")},
    )
    for _ in range(5):
        try:
            with urllib.request.urlopen(request, timeout=20) as response:
                if response.status == 200:
                    return json.load(response)
        except urllib.error.HTTPError as refusal:
            if refusal.code not in (429, 503):
                answer = json.load(refusal)
                sys.exit(answer.get("message") or answer["error"])
        except OSError:
            pass
        time.sleep(1)
    sys.exit("linematch does not answer, so this may or may not have been done")


def open_diary(start, count):
    # Nobody gets a slot more than an hour from the time that they asked for, or one that starts within half an hour.
    send("open", policy="bounded", positions="times", clock="received", cutoff=30, maxDistance=3600)
    for number in range(int(count)):
        begins = datetime.fromisoformat(start) + number * SLOT
        send("server", id=f"{begins:%Y-%m-%d %H:%M}", position=begins.isoformat(), retireAt=(begins + SLOT).isoformat())
    print(f"Opened {count} slots.")


def book(customer, wanted):
    receipt = send("request", id=customer, position=datetime.fromisoformat(wanted).isoformat())
    print(f"{customer} has {receipt['server']}." if receipt["standing"] == "assigned" else f"{customer} is on the waiting list.")


def cancel(customer):
    send("release", id=customer)
    print(f"{customer} has cancelled.")


def tell():
    database = sqlite3.connect(os.environ.get("LINEMATCH_DATABASE", "linematch.db"))
    database.execute("CREATE TABLE IF NOT EXISTS told (id INTEGER)")
    changes = database.execute(
        "SELECT id, type, request, from_server, server FROM linematch_history"
        " WHERE line = ? AND id > (SELECT coalesce(max(id), 0) FROM told) ORDER BY id", [LINE]).fetchall()
    for number, kind, customer, before, after in changes:
        if kind == "reassigned":
            print(f"To {customer}: your slot has moved from {before} to {after}.")
        elif kind == "assigned":
            print(f"To {customer}: your slot is {after}.")
        elif kind == "waiting" and before:
            print(f"To {customer}: you have lost {before}, and are on the waiting list.")
        with database:
            database.execute("INSERT INTO told VALUES (?)", [number])


commands = {"open": open_diary, "book": book, "cancel": cancel, "tell": tell}
if len(sys.argv) < 2 or sys.argv[1] not in commands:
    sys.exit(__doc__)
commands[sys.argv[1]](*sys.argv[2:])
