"""fleet.py KAFKA [SEED]: a small fleet that follows the orders topic, with trackers that are not to be trusted.

Its crews drive a hundred times as fast as real ones, so that it is over in a minute.
The job needs --route route.geojson, --output-format json, an orders topic and --tick-every. Needs confluent-kafka.
"""
import json
import random
import sys
import time
import uuid

from confluent_kafka import Consumer, Producer

LINE = "example"
SOUTH_END, LONGITUDE, KM_IN_A_DEGREE = 52.0, 5.0, 111.269  # The route runs due north.
TURNS = [0, 5, 10, 15, 20]
CALLS = 12
SPEED, STEP_KM, STEP_MILLIS = 6000, 0.25, 150
WORK_STEPS = 20
TEN_YEARS = 10 * 365 * 86_400_000

kafka = sys.argv[1]
chance = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)

# The partitioner places keys as Java's producers do, so both producers use one partition for the line.
desk, trackers = (
    Producer({"bootstrap.servers": kafka, "partitioner": "murmur2_random", "enable.idempotence": True}) for _ in range(2)
)
orders = Consumer({"bootstrap.servers": kafka, "group.id": f"example-{uuid.uuid4()}", "auto.offset.reset": "earliest"})
orders.subscribe(["linematch.orders"])
late_reports = []
unreached = {}
refused_by = {}
responses = []


def now():
    return int(time.time() * 1000)


def send(producer, kind, **fields):
    event = {"type": kind, "line": LINE} | fields
    producer.produce("linematch.arrivals", key=LINE, value=json.dumps(event))


def coordinates(km, sign):
    return {"latitude": SOUTH_END + km / KM_IN_A_DEGREE, "longitude": LONGITUDE, "heading": 0 if sign > 0 else 180}


class Crew:
    def __init__(self, name, km, sign):
        self.name, self.km, self.sign = name, km, sign
        self.order = self.working_on = None
        self.steps_left = 0
        send(trackers, "server", id=name, **coordinates(km, sign))

    def take(self, order):
        self.order = None if order["type"] == "stop" else order
        # The first crew that is sent to every fourth call refuses it.
        call = order["request"] if order["type"] == "go" else None
        if call in unreached and int(call.split("-")[1]) % 4 == 1 and refused_by.setdefault(call, self.name) == self.name:
            send(trackers, "decline", id=call, by=self.name)
            self.order = None

    def step(self):
        if self.working_on:
            self.steps_left -= 1
            if self.steps_left == 0:
                send(trackers, "release", id=self.working_on)
                self.working_on = None
        elif self.order:
            self.drive(round(self.order["position"] / STEP_KM) * STEP_KM, 1 if self.order["direction"] == "up" else -1)
        self.report()

    def drive(self, km, sign):
        if (self.km, self.sign) == (km, sign):
            self.arrive()
        elif self.km in TURNS and (km - self.km) * self.sign <= 0:
            self.sign = -self.sign
        else:
            self.km += self.sign * STEP_KM

    def arrive(self):
        call, self.order = self.order.get("request"), None
        if call in unreached:
            # pinTo names the crew that came, in case the call has just been moved.
            send(trackers, "pin", id=call, pinTo=self.name, doneAt=now() + WORK_STEPS * STEP_MILLIS)
            responses.append((now() - unreached.pop(call)) / 1000)
            print(f"{self.name} reached {call} in {responses[-1]:.1f} s", flush=True)
            self.working_on, self.steps_left = call, WORK_STEPS

    def report(self):
        report = {"id": self.name, "time": now(), **coordinates(self.km, self.sign)}
        fault = chance.choices(["none", "late", "doubled", "misdated", "missing"], [92, 2, 2, 2, 2])[0]
        if fault == "late":
            late_reports.append(report)
        elif fault == "misdated":
            send(trackers, "update_server", **report | {"time": now() + chance.randint(1, 9) * TEN_YEARS})
        elif fault != "missing":
            for _ in range(2 if fault == "doubled" else 1):
                send(trackers, "update_server", **report)


# At a real speed, the defaults of accuracy and minSaving are these distances.
send(desk, "open", policy="soonest", clock="received", silentAfter=5, road="divided", turns=TURNS, standby="home",
     speed=SPEED, accuracy=0.25, minSaving=2)
desk.flush()
crews = {name: Crew(name, km, sign) for name, km, sign in [("crew-1", 5, 1), ("crew-2", 10, -1), ("crew-3", 15, 1)]}
trackers.flush()
last_seq = step = 0
while len(responses) < CALLS or any(crew.working_on for crew in crews.values()):
    if step % 16 == 0 and step // 16 < CALLS:
        call = f"call-{step // 16 + 1}"
        unreached[call] = now()
        send(desk, "request", id=call, **coordinates(chance.randint(1, 79) * STEP_KM, chance.choice([1, -1])))
    if step % 8 == 0:
        while late_reports:
            send(trackers, "update_server", **late_reports.pop())
    for record in orders.consume(100, 0):
        order = None if record.error() else json.loads(record.value())
        if order and order["line"] == LINE:
            if order["seq"] != last_seq + 1:
                sys.exit(f"order {order['seq']} came after {last_seq}: has this line been used before?")
            last_seq = order["seq"]
            if order["type"] != "expect":
                crews[order["server"]].take(order)
    for crew in crews.values():
        crew.step()
    desk.flush()
    trackers.flush()
    time.sleep(STEP_MILLIS / 1000)
    step += 1
orders.close()
print(f"All {CALLS} calls were reached, in {sum(responses) / CALLS:.1f} s on average, by {last_seq} orders.")
