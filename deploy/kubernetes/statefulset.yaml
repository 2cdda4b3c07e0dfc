# Independent replicas, each with a GPU and a volume. It needs the secret h2bem: see
# docs/deployment.md.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: h2bem
  labels:
    app.kubernetes.io/name: h2bem
spec:
  serviceName: h2bem
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: h2bem
  template:
    metadata:
      labels:
        app.kubernetes.io/name: h2bem
    spec:
      # This must be longer than the server's grace period.
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      # A service named h2bem-server would set variables with the prefix of the server's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      tolerations:
        - key: nvidia.com/gpu
          operator: Exists
          effect: NoSchedule
      containers:
        - name: server
          # Replace it with the name that you pushed the image under.
          image: h2bem:local
          env:
            - name: H2BEM_SERVER_TLS_CERT
              value: /etc/h2bem/tls.crt
            - name: H2BEM_SERVER_TLS_KEY
              value: /etc/h2bem/tls.key
            - name: H2BEM_SERVER_TOKEN_FILE
              value: /etc/h2bem/tokens
            - name: H2BEM_SERVER_HEALTH_LISTEN
              value: 0.0.0.0:50052
            - name: H2BEM_SERVER_METRICS_LISTEN
              value: 0.0.0.0:9464
            # Keep it below the volume's size, which also holds the file system and the jobs.
            - name: H2BEM_SERVER_MAX_STATE_BYTES
              value: 185Gi
            - name: H2BEM_SERVER_GRACE_PERIOD
              value: "25"
          ports:
            - name: grpc
              containerPort: 50051
            - name: health
              containerPort: 50052
            - name: metrics
              containerPort: 9464
          # gRPC probes take no port by name. Liveness holds while a large state directory is read.
          livenessProbe:
            grpc:
              port: 50052
              service: liveness
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            grpc:
              port: 50052
            periodSeconds: 5
            timeoutSeconds: 5
          # The server takes its threads and its budget from these. The requests default to them.
          resources:
            limits:
              cpu: "8"
              memory: 32Gi
              nvidia.com/gpu: "1"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: state
              mountPath: /var/lib/h2bem
            - name: secrets
              mountPath: /etc/h2bem
              readOnly: true
            - name: scratch
              mountPath: /tmp
      volumes:
        - name: secrets
          secret:
            secretName: h2bem
            defaultMode: 0440
        - name: scratch
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 200Gi
