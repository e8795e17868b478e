groups:
  - name: linematch
    rules:
      - alert: LinematchNotCheckpointing
        expr: sum(increase(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="linematch"}[2m])) == 0 or absent(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="linematch"})
        for: 1m
        labels: {severity: page}
        annotations:
          summary: No output is being committed. Restore the job before its transactions time out.
      - alert: LinematchRestarting
        expr: sum(increase(flink_jobmanager_job_numRestarts{job_name="linematch"}[15m])) > 2
        labels: {severity: page}
        annotations:
          summary: The job keeps restarting. Read the exception in the dashboard; if it names a line, it also names the way past it.
      - alert: LinematchCommitRefused
        expr: sum(flink_taskmanager_job_task_operator_linematch_refusedCommits) > sum(flink_taskmanager_job_task_operator_linematch_refusedCommits offset 15m) or (sum(flink_taskmanager_job_task_operator_linematch_refusedCommits) > 0 unless sum(flink_taskmanager_job_task_operator_linematch_refusedCommits offset 15m))
        labels: {severity: page}
        annotations:
          summary: Kafka has refused a commit, so output may be lost. Look for a gap in seq.
      - alert: LinematchFallingBehind
        expr: sum(flink_taskmanager_job_task_operator_pendingRecords{job_name="linematch"}) > 100000
        for: 10m
        labels: {severity: warn}
        annotations:
          summary: Arrivals are queueing in Kafka.
      - alert: LinematchRejecting
        expr: sum by (code) (rate(flink_taskmanager_job_task_operator_linematch_code_rejections[5m])) > 0
        for: 10m
        labels: {severity: warn}
        annotations:
          summary: "Input is being rejected with code {{ $labels.code }}. The rejections topic says why."
      - alert: LinematchOutOfServers
        expr: sum(flink_taskmanager_job_task_operator_linematch_waiting) > 0
        for: 30m
        labels: {severity: warn}
        annotations:
          summary: Requests have been waiting for servers for half an hour.
      - alert: LinematchWrongKeys
        expr: sum(rate(flink_taskmanager_job_task_operator_linematch_wrongKeys[5m])) > 0
        labels: {severity: warn}
        annotations:
          summary: A producer does not key its records by line, so their order is not fixed.
      - alert: LinematchSplitLines
        expr: sum(rate(flink_taskmanager_job_task_operator_linematch_partitionChanges[5m])) > 0
        labels: {severity: warn}
        annotations:
          summary: A line arrives on several partitions. Give librdkafka producers partitioner=murmur2_random.
      - alert: LinematchLineNearHeapLimit
        expr: sum(rate(flink_taskmanager_job_task_operator_linematch_nearHeapLimit[5m])) > 0
        labels: {severity: warn}
        annotations:
          summary: A line will soon be refused more servers and requests. The TaskManager's log names it.
      - alert: LinematchCacheTooSmall
        expr: sum(rate(flink_taskmanager_job_task_operator_linematch_cacheMisses[10m])) > 0.2 * sum(rate(flink_taskmanager_job_task_operator_linematch_cacheHits[10m])) + 10
        for: 30m
        labels: {severity: warn}
        annotations:
          summary: Lines are being reloaded from RocksDB. Raise --cache-size or the parallelism.
      # Put your own target here. The minutes can be 5, 10, 15, 20, 30, 45, 60 or 120. Fewer than 20 calls say too little.
      - alert: LinematchMissingTarget
        expr: sum by (priority) (increase(flink_taskmanager_job_task_operator_linematch_priority_minutes_reachedWithin{minutes="20"}[3h])) < 0.9 * (sum by (priority) (increase(flink_taskmanager_job_task_operator_linematch_priority_reached[3h])) >= 20)
        for: 15m
        labels: {severity: warn}
        annotations:
          summary: "Under 90% of the calls of priority {{ $labels.priority }} were reached within 20 minutes in the last three hours."
      - alert: LinematchWrongClock
        expr: sum(rate(flink_taskmanager_job_task_operator_linematch_skewedTimes[5m])) > 0
        for: 10m
        labels: {severity: warn}
        annotations:
          summary: Events keep coming with times far from the clock of their line. The log names the line and the crew.
      - alert: LinematchSilentCrew
        expr: sum(increase(flink_taskmanager_job_task_operator_linematch_silentCrews[10m])) > 0
        labels: {severity: warn}
        annotations:
          summary: A crew has gone silent, and gets no calls. The log names it.
      - alert: LinematchStalledCrew
        expr: sum(increase(flink_taskmanager_job_task_operator_linematch_stalledCrews[10m])) > 0
        labels: {severity: warn}
        annotations:
          summary: A crew reports, but is getting no nearer to its call. The log names it.
      - alert: LinematchDeadFeed
        expr: sum(increase(flink_taskmanager_job_task_operator_linematch_deadFeeds[10m])) > 0
        labels: {severity: page}
        annotations:
          summary: A whole fleet has sent nothing for silentAfter. The log names the line.
