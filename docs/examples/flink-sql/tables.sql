-- linematch's topics as Flink SQL tables, for a job with --output-format json and a state topic.

-- Written as JSON whatever the job's output format. The key keeps a line's events in order.
CREATE TABLE arrivals (
  `type` STRING,
  line STRING,
  id STRING,
  `position` DOUBLE,
  capacity INT
) WITH (
  'connector' = 'kafka',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'topic' = 'linematch.arrivals',
  'key.format' = 'raw',
  'key.fields' = 'line',
  'value.format' = 'json'
);

CREATE TABLE assignments (
  `type` STRING,
  line STRING,
  region INT,
  seq BIGINT,
  request STRING,
  server STRING,
  distance DOUBLE
) WITH (
  'connector' = 'kafka',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'topic' = 'linematch.assignments',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json'
);

-- The key is read whole, since it has another shape on a region's record. Those have no request.
CREATE TABLE present (
  record_key STRING,
  line STRING,
  request STRING,
  server STRING,
  distance DOUBLE,
  pinned BOOLEAN,
  PRIMARY KEY (record_key) NOT ENFORCED
) WITH (
  'connector' = 'upsert-kafka',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'topic' = 'linematch.state',
  'key.format' = 'raw',
  'value.format' = 'json',
  'value.fields-include' = 'EXCEPT_KEY'
);
