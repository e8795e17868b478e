# From the top of a built checkout: docker build -f deploy/Dockerfile -t linematch:1.4.0 .
FROM flink:2.2.1-java17

# In an unpacked archive, pass --build-arg JAR=linematch-job.jar.
ARG JAR=job/pipeline/target/linematch-job.jar
COPY --chown=flink:flink ${JAR} /opt/flink/usrlib/linematch-job.jar
COPY --chown=flink:flink deploy/log4j-console.properties /opt/flink/conf/

# A new volume takes this folder's owner, and Flink does not run as root.
USER root
RUN install -d -o flink -g flink /flink-data
USER flink

# For checkpoints and savepoints on s3://, which the official image has but does not load.
ENV ENABLE_BUILT_IN_PLUGINS=flink-s3-fs-presto-2.2.1.jar
