<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>examples</groupId>
  <artifactId>linematch-examples</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <!-- For Library. -->
    <dependency>
      <groupId>io.linematch</groupId>
      <artifactId>linematch-matcher</artifactId>
      <version>1.4.0</version>
    </dependency>
    <!-- For Produce and Consume. -->
    <dependency>
      <groupId>io.linematch</groupId>
      <artifactId>linematch-schemas</artifactId>
      <version>1.4.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
      <version>4.2.0</version>
    </dependency>
  <dependency>
      <!-- This and Flink are only for the example Operator. -->
      <groupId>io.linematch</groupId>
      <artifactId>linematch-pipeline</artifactId>
      <version>1.4.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-clients</artifactId>
      <version>2.2.1</version>
    </dependency>
  </dependencies>
</project>
