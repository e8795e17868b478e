# For the Flink Kubernetes operator. It expects:
#   the image, in a registry that the cluster can pull from;
#   a ReadWriteMany claim "linematch-state" (or change the three folders to s3://, whose plug-in the image loads);
#   the four topics of create-topics.sh;
#   a secret "linematch-kafka" with a key "client.properties".
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: linematch
spec:
  image: linematch:1.1.0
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
    args: [--kafka-config, /etc/linematch/client.properties, --cache-size, 768mb, --state-topic, linematch.state]
    parallelism: 4
    upgradeMode: savepoint
    state: running
