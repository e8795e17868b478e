# promtool test rules alerts-test.yml
# Each rule is silent at the first time, and fires at the second.
rule_files: [alerts.yml]

tests:
  - interval: 1m
    input_series:
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="linematch"}
        values: 0+60x10 600x10
    alert_rule_test:
      - {alertname: LinematchNotCheckpointing, eval_time: 9m}
      - alertname: LinematchNotCheckpointing
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations:
              summary: No output is being committed. Restore the job before its transactions time out.
  - interval: 1m
    input_series:
      - series: flink_jobmanager_job_numRestarts{job_name="linematch"}
        values: 0x10 1+1x5
    alert_rule_test:
      - {alertname: LinematchRestarting, eval_time: 11m}
      - alertname: LinematchRestarting
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations:
              summary: The job keeps restarting. Read the exception in the dashboard; if it names a line, it also names the way past it.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_pendingRecords{job_name="linematch"}
        values: 0x10 200000x15
    alert_rule_test:
      - {alertname: LinematchFallingBehind, eval_time: 15m}
      - alertname: LinematchFallingBehind
        eval_time: 22m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: Arrivals are queueing in Kafka.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_code_rejections{code="malformed"}
        values: 0x10 1+1x15
    alert_rule_test:
      - {alertname: LinematchRejecting, eval_time: 15m}
      - alertname: LinematchRejecting
        eval_time: 23m
        exp_alerts:
          - exp_labels: {severity: warn, code: malformed}
            exp_annotations:
              summary: "Input is being rejected with code malformed. The rejections topic says why."
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_waiting
        values: 0x10 3x35
    alert_rule_test:
      - {alertname: LinematchOutOfServers, eval_time: 35m}
      - alertname: LinematchOutOfServers
        eval_time: 42m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: Requests have been waiting for servers for half an hour.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_wrongKeys
        values: 0x10 1+1x5
    alert_rule_test:
      - {alertname: LinematchWrongKeys, eval_time: 9m}
      - alertname: LinematchWrongKeys
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: A producer does not key its records by line, so their order is not fixed.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_partitionChanges
        values: 0x10 1+1x5
    alert_rule_test:
      - {alertname: LinematchSplitLines, eval_time: 9m}
      - alertname: LinematchSplitLines
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: A line arrives on several partitions. Give librdkafka producers partitioner=murmur2_random.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_nearHeapLimit
        values: 0x10 1+1x5
    alert_rule_test:
      - {alertname: LinematchLineNearHeapLimit, eval_time: 9m}
      - alertname: LinematchLineNearHeapLimit
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: A line will soon be refused more servers and requests. The TaskManager's log names it.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_cacheMisses
        values: 0x10 0+6000x50
      - series: flink_taskmanager_job_task_operator_linematch_cacheHits
        values: 0+6000x60
    alert_rule_test:
      - {alertname: LinematchCacheTooSmall, eval_time: 35m}
      - alertname: LinematchCacheTooSmall
        eval_time: 55m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: Lines are being reloaded from RocksDB. Raise --cache-size or the parallelism.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_refusedCommits
        values: 0x20 1x10
    alert_rule_test:
      - {alertname: LinematchCommitRefused, eval_time: 19m}
      - alertname: LinematchCommitRefused
        eval_time: 22m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations:
              summary: Kafka has refused a commit, so output may be lost. Look for a gap in seq.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_priority_reached{priority="1"}
        values: 0+1x300
      - series: flink_taskmanager_job_task_operator_linematch_priority_minutes_reachedWithin{priority="1",minutes="20"}
        values: 0+1x200 200x100
    alert_rule_test:
      - {alertname: LinematchMissingTarget, eval_time: 210m}
      - alertname: LinematchMissingTarget
        eval_time: 260m
        exp_alerts:
          - exp_labels: {severity: warn, priority: "1"}
            exp_annotations:
              summary: Under 90% of the calls of priority 1 were reached within 20 minutes in the last three hours.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_skewedTimes
        values: 0x10 0+4x30
    alert_rule_test:
      - {alertname: LinematchWrongClock, eval_time: 15m}
      - alertname: LinematchWrongClock
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: Events keep coming with times far from the clock of their line. The log names the line and the crew.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_silentCrews
        values: 0x10 1x10
    alert_rule_test:
      - {alertname: LinematchSilentCrew, eval_time: 9m}
      - alertname: LinematchSilentCrew
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: A crew has gone silent, and gets no calls. The log names it.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_stalledCrews
        values: 0x10 1x10
    alert_rule_test:
      - {alertname: LinematchStalledCrew, eval_time: 9m}
      - alertname: LinematchStalledCrew
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: warn}
            exp_annotations:
              summary: A crew reports, but is getting no nearer to its call. The log names it.
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_linematch_deadFeeds
        values: 0x10 1x10
    alert_rule_test:
      - {alertname: LinematchDeadFeed, eval_time: 9m}
      - alertname: LinematchDeadFeed
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations:
              summary: A whole fleet has sent nothing for silentAfter. The log names the line.
