# One machine, ports on loopback only, and no authentication but the console's: for trying it out.
# LINEMATCH_TOKEN=a-long-random-text docker compose -f deploy/compose.yaml up --build
name: linematch

x-flink: &flink
  image: linematch:1.4.0
  volumes:
    - flink-data:/flink-data
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      jobmanager.memory.process.size: 1024m
      taskmanager.memory.process.size: 3072m
      taskmanager.memory.managed.fraction: 0.25
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      execution.checkpointing.interval: 1s
      execution.checkpointing.dir: file:///flink-data/checkpoints
      execution.checkpointing.savepoint-dir: file:///flink-data/savepoints
      web.submit.enable: false
      metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      metrics.reporter.prom.port: 9249

services:
  kafka:
    image: apache/kafka:4.2.0
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka-data:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --list
      interval: 10s
      timeout: 20s
      retries: 12

  topics:
    image: apache/kafka:4.2.0
    depends_on:
      kafka:
        condition: service_healthy
    volumes:
      - ./create-topics.sh:/create-topics.sh:ro
    environment:
      KAFKA_TOPICS: /opt/kafka/bin/kafka-topics.sh
      PARTITIONS: 4
      REPLICAS: 1
    entrypoint: [sh, /create-topics.sh, "kafka:19092"]

  jobmanager:
    <<: *flink
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    depends_on:
      topics:
        condition: service_completed_successfully
    ports:
      - 127.0.0.1:8081:8081
    # Started again without saved state, the job would write all its output a second time.
    entrypoint:
      - bash
      - -c
      - |
        saved=$$(ls -t /flink-data/checkpoints/*/chk-*/_metadata /flink-data/savepoints/*/_metadata 2>/dev/null | head -n 1)
        exec /docker-entrypoint.sh standalone-job --job-classname io.linematch.pipeline.LinematchJob \
          $${saved:+--fromSavepoint "$$saved"} "$$@"
      - linematch
    command: [--bootstrap-servers, "kafka:19092", --state-topic, linematch.state, --state-servers,
      --orders-topic, linematch.orders, --receipts-topic, linematch.receipts, --tick-every, "5"]

  taskmanager:
    <<: *flink
    pull_policy: never
    depends_on: [jobmanager]
    command: taskmanager

  console:
    image: linematch-command:1.4.0
    build:
      context: ..
      dockerfile: deploy/command.Dockerfile
    depends_on: [jobmanager]
    restart: unless-stopped
    ports:
      - 127.0.0.1:8080:8080
    secrets: [console-token]
    entrypoint: [sh, -c, 'LINEMATCH_TOKEN=$$(cat /run/secrets/console-token) exec linematch "$$@"', linematch]
    command: [console, --bootstrap-servers, "kafka:19092", --bind, 0.0.0.0, --port, "8080"]

  postgres:
    image: postgres:17
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - postgres-data:/var/lib/postgresql/data
    environment:
      POSTGRES_USER: linematch
      POSTGRES_HOST_AUTH_METHOD: trust

  sync:
    image: linematch-command:1.4.0
    pull_policy: never
    depends_on: [console, postgres]
    restart: unless-stopped
    command: [sync, --bootstrap-servers, "kafka:19092", --jdbc, "jdbc:postgresql://postgres/linematch?user=linematch", --history]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./prometheus:/etc/prometheus:ro

volumes:
  kafka-data:
  flink-data:
  postgres-data:

secrets:
  console-token:
    environment: LINEMATCH_TOKEN
