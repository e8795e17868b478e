# The console on Kubernetes, beside flink-deployment.yaml. It expects:
#   the image of command.Dockerfile, in a registry that the cluster can pull from;
#   a secret "linematch-console" with the keys "token" and "client.properties".
# It speaks plain HTTP, so put an ingress with TLS before it, and add that name with --host-name.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: linematch-console
spec:
  replicas: 2
  selector:
    matchLabels: {app: linematch-console}
  template:
    metadata:
      labels: {app: linematch-console}
    spec:
      containers:
        - name: console
          image: linematch-command:1.4.0
          args: [console, --kafka-config, /etc/linematch/client.properties, --bind, 0.0.0.0, --port, "8080", --host-name, linematch-console]
          env:
            - name: LINEMATCH_TOKEN
              valueFrom:
                secretKeyRef: {name: linematch-console, key: token}
          readinessProbe:
            httpGet: {path: /health, port: 8080}
          resources:
            limits: {memory: 2Gi}
          volumeMounts:
            - {name: kafka, mountPath: /etc/linematch, readOnly: true}
      volumes:
        - name: kafka
          secret:
            secretName: linematch-console
            items: [{key: client.properties, path: client.properties}]
---
apiVersion: v1
kind: Service
metadata:
  name: linematch-console
spec:
  selector: {app: linematch-console}
  ports: [{port: 8080}]
