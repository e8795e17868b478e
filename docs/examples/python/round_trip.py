"""round_trip.py KAFKA [SCHEMA_FOLDER]: sends a server and a request, and prints the answer.

With no folder it speaks JSON, for a job with --output-format json. With the folder of linematch's .avsc files it speaks
the default Avro. Needs confluent-kafka, and avro for the second.
"""
import io
import json
import sys
import uuid

from confluent_kafka import Consumer, Producer

# Avro's single-object encoding starts with two fixed bytes and eight of the schema's fingerprint: that of this release's file.
LINE_EVENT_HEADER = bytes.fromhex("c301" "14d3373bdd43aae9")


def avro_codec(folder):
    import avro.io
    import avro.schema

    def schema(name):
        with open(f"{folder}/{name}.avsc", encoding="utf-8") as file:
            return avro.schema.parse(file.read())

    writer, reader = avro.io.DatumWriter(schema("LineEvent")), avro.io.DatumReader(schema("Assignment"))

    def encode(event):
        body = io.BytesIO()
        writer.write(event, avro.io.BinaryEncoder(body))
        return LINE_EVENT_HEADER + body.getvalue()

    return encode, lambda value: reader.read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))


encode, decode = avro_codec(sys.argv[2]) if len(sys.argv) > 2 else (json.dumps, json.loads)

# The partitioner places keys as Java's producers do; idempotence keeps their order through retries.
producer = Producer({"bootstrap.servers": sys.argv[1], "partitioner": "murmur2_random", "enable.idempotence": True})
for event in (
    {"type": "server", "line": "python", "id": "crew", "position": 12.0},
    {"type": "request", "line": "python", "id": "call", "position": 9.5, "queuePriority": 1},
):
    producer.produce("linematch.arrivals", key=event["line"], value=encode(event))
producer.flush()

consumer = Consumer({
    "bootstrap.servers": sys.argv[1],
    "group.id": f"example-{uuid.uuid4()}",
    "auto.offset.reset": "earliest",
    "isolation.level": "read_uncommitted",
})
consumer.subscribe(["linematch.assignments"])
reached, unfinished = {}, {}
while True:
    record = consumer.poll(1)
    if record is None or record.error():
        continue
    change = decode(record.value())
    region = change["line"], change["region"]
    place = int(dict(record.headers())["linematch.generation"]), change["seq"]
    if place <= reached.get(region, (0, 0)):
        continue  # The job has restarted, and is repeating itself.
    reached[region] = place
    unfinished.setdefault(region, []).append(change)
    if not change["last"]:
        continue  # Half a swap would put two requests on one server.
    step = unfinished.pop(region)
    if change["line"] == "python":
        for each in step:
            print(each["request"], each["type"], each["server"], each["distance"])
        break
consumer.close()
