<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.linematch</groupId>
    <artifactId>linematch-parent</artifactId>
    <version>1.4.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>linematch-matcher</artifactId>
  <description>The policies and one line's rules, as a plain Java library</description>

  <properties>
    <public.package>io/linematch/matcher</public.package>
  </properties>

  <dependencies>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
      <version>8.5.18</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jgrapht</groupId>
      <artifactId>jgrapht-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The property tests do gain from the optimising compiler, and in one JVM they share its work. -->
          <argLine>-XX:+UseParallelGC -Xms1g</argLine>
          <forkCount>1</forkCount>
          <properties>
            <configurationParameters>
              junit.jupiter.execution.parallel.enabled = true
              junit.jupiter.execution.parallel.mode.default = concurrent
            </configurationParameters>
          </properties>
        </configuration>
        <executions>
          <execution>
            <!-- Again with tiny trees and pages, so that small lines reach every level, and a self-check after every step. -->
            <id>every-level</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>every-level</groups>
              <reportNameSuffix>every-level</reportNameSuffix>
              <systemPropertyVariables>
                <linematch.test.tinyBlocks>true</linematch.test.tinyBlocks>
                <linematch.selfCheck>true</linematch.selfCheck>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>enforce</goal>
            </goals>
            <configuration>
              <rules>
                <bannedDependencies>
                  <message>The matcher is plain Java.</message>
                  <excludes>
                    <exclude>io.linematch</exclude>
                    <exclude>org.apache.flink</exclude>
                    <exclude>org.apache.kafka</exclude>
                    <exclude>org.apache.avro</exclude>
                  </excludes>
                </bannedDependencies>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
