#!/bin/sh
# Creates linematch's topics: create-topics.sh HOST:PORT [more options for kafka-topics.sh]
# Choose PARTITIONS once. Adding some later sends a line's events to another partition, out of order.
set -eu

servers=${1:?usage: create-topics.sh HOST:PORT [--command-config FILE]}
shift
replicas=${REPLICAS:-3}

create() {
  topic=$1 cleanup=$2
  shift 2
  "${KAFKA_TOPICS:-kafka-topics.sh}" --bootstrap-server "$servers" "$@" --create --if-not-exists --topic "$topic" \
    --partitions "${PARTITIONS:-24}" --replication-factor "$replicas" \
    --config cleanup.policy="$cleanup" \
    --config min.insync.replicas=$((replicas > 2 ? 2 : 1)) \
    --config retention.ms="${RETENTION_MS:-604800000}"
}

# Never compacted: every event of a line has the same key.
for events in linematch.assignments linematch.rejected linematch.orders linematch.receipts; do
  create "$events" delete "$@"
done

# The broker's own stamps are the clock of lines with "clock": "received".
create linematch.arrivals delete "$@" --config message.timestamp.type=LogAppendTime

# Compacted within hours, so that a new reader has little to go through. Tombstones stay as long as the other topics' records.
create linematch.state compact "$@" --config segment.ms=3600000 --config max.compaction.lag.ms=3600000 \
  --config delete.retention.ms="${RETENTION_MS:-604800000}"
