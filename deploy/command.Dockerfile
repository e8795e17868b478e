# The linematch command, for console and sync.
# From the top of a built checkout: docker build -f deploy/command.Dockerfile -t linematch-command:1.4.0 .
FROM eclipse-temurin:17-jre

# In an unpacked archive, pass --build-arg BUILT=. --build-arg BIN=bin.
ARG BUILT=local-cluster/target
ARG BIN=local-cluster/src/main/bin
COPY ${BUILT}/linematch.jar /opt/linematch/
COPY ${BUILT}/lib /opt/linematch/lib
COPY --chmod=755 ${BIN}/linematch /usr/local/bin/
ENV LINEMATCH_HOME=/opt/linematch

USER 9999
ENTRYPOINT ["linematch"]
