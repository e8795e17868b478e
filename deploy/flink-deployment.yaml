# For the Flink Kubernetes operator. It expects:
#   the image, in a registry that the cluster can pull from;
#   a ReadWriteMany claim "linematch-state" (or change the three folders to s3://, whose plug-in the image loads);
#   the topics of create-topics.sh;
#   a secret "linematch-kafka" with a key "client.properties".
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: linematch
spec:
  image: linematch:1.4.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    taskmanager.memory.managed.fraction: "0.25"
    taskmanager.network.memory.buffer-debloat.enabled: "true"
    high-availability.type: kubernetes
    high-availability.storageDir: file:///flink-data/ha
    execution.checkpointing.interval: 5s
    execution.checkpointing.dir: file:///flink-data/checkpoints
    execution.checkpointing.savepoint-dir: file:///flink-data/savepoints
    web.submit.enable: "false"
    metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prom.port: "9249"
  jobManager:
    replicas: 2
    resource:
      cpu: 1
      memory: 2048m
  taskManager:
    resource:
      cpu: 2
      memory: 8192m
  podTemplate:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9249"
    spec:
      securityContext:
        fsGroup: 9999
      containers:
        - name: flink-main-container
          volumeMounts:
            - name: state
              mountPath: /flink-data
            - name: kafka
              mountPath: /etc/linematch
              readOnly: true
      volumes:
        - name: state
          persistentVolumeClaim:
            claimName: linematch-state
        - name: kafka
          secret:
            secretName: linematch-kafka
  job:
    jarURI: local:///opt/flink/usrlib/linematch-job.jar
    entryClass: io.linematch.pipeline.LinematchJob
    args: [--kafka-config, /etc/linematch/client.properties, --cache-size, 768mb, --state-topic, linematch.state, --state-servers,
      --orders-topic, linematch.orders, --receipts-topic, linematch.receipts, --tick-every, "5"]
    parallelism: 4
    upgradeMode: savepoint
    state: running
  # The operator hides the image's conf folder, so this repeats log4j-console.properties.
  logConfiguration:
    log4j-console.properties: |
      # Flink's logging, less what a job that checkpoints every second would repeat all day.
      monitorInterval = 30

      rootLogger.level = ${env:ROOT_LOG_LEVEL:-INFO}
      rootLogger.appenderRef.console.ref = Console
      rootLogger.appenderRef.file.ref = File

      appender.console.name = Console
      appender.console.type = Console
      appender.console.layout.type = PatternLayout
      appender.console.layout.pattern = %d{ISO8601} %-5p %c - %m%n

      # Flink's dashboard shows this file.
      appender.file.name = File
      appender.file.type = RollingFile
      appender.file.fileName = ${sys:log.file}
      appender.file.filePattern = ${sys:log.file}.%i
      appender.file.layout.type = PatternLayout
      appender.file.layout.pattern = %d{ISO8601} %-5p %c - %m%n
      appender.file.policy.type = SizeBasedTriggeringPolicy
      appender.file.policy.size = 100MB

      # Kafka's clients and Flink's Kafka sink describe every transaction.
      logger.kafka.name = org.apache.kafka
      logger.kafka.level = WARN
      logger.sink.name = org.apache.flink.connector.kafka.sink
      logger.sink.level = WARN

      # Flink registers this metric again at every checkpoint, and then warns of the name that it has taken.
      logger.metrics.name = org.apache.flink.metrics.MetricGroup
      logger.metrics.filter.repeated.type = RegexFilter
      logger.metrics.filter.repeated.regex = .*pendingCommittables.*
      logger.metrics.filter.repeated.onMatch = DENY
      logger.metrics.filter.repeated.onMismatch = NEUTRAL

      # A checkpoint that goes well. Failures and restores still show.
      logger.checkpoints.name = org.apache.flink.runtime.checkpoint.CheckpointCoordinator
      logger.checkpoints.filter.routine.type = RegexFilter
      logger.checkpoints.filter.routine.regex = (Triggering|Completed) checkpoint .*
      logger.checkpoints.filter.routine.onMatch = DENY
      logger.checkpoints.filter.routine.onMismatch = NEUTRAL
      logger.source.name = org.apache.flink.runtime.source.coordinator.SourceCoordinator
      logger.source.filter.routine.type = RegexFilter
      logger.source.filter.routine.regex = Marking checkpoint .* as completed .*
      logger.source.filter.routine.onMatch = DENY
      logger.source.filter.routine.onMismatch = NEUTRAL
