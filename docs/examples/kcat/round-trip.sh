#!/bin/sh
# round-trip.sh KAFKA: sends a server and a request, and prints the answer. For a job with --output-format json.
set -eu

# Each record is its key, a bar and its value. The partitioner makes kcat place keys as Java's producers do.
kcat -b "$1" -P -t linematch.arrivals -K '|' -X partitioner=murmur2_random <<'EVENTS'
kcat|{"type":"server","line":"kcat","id":"crew","position":12}
kcat|{"type":"request","line":"kcat","id":"call","position":9.5}
EVENTS

kcat -b "$1" -C -t linematch.assignments -c "${2:-1}" -q -X isolation.level=read_uncommitted -f '%h %s\n'
