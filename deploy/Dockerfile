# From the top of a built checkout: docker build -f deploy/Dockerfile -t linematch:1.1.0 .
FROM flink:2.2.1-java17

# In an unpacked archive, pass --build-arg JAR=linematch-job.jar.
ARG JAR=job/pipeline/target/linematch-job.jar
COPY --chown=flink:flink ${JAR} /opt/flink/usrlib/linematch-job.jar

# A new volume takes this folder's owner, and Flink does not run as root.
RUN install -d -o flink -g flink /flink-data
