{{- define "shoal.name" -}}
{{- (contains "shoal" .Release.Name | ternary .Release.Name (printf "%s-shoal" .Release.Name)) | trunc 52 | trimSuffix "-" -}}
{{- end }}

{{- define "shoal.labels" -}}
app.kubernetes.io/name: shoal
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{- define "shoal.workers" -}}
app.kubernetes.io/name: shoal
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/component: worker
{{- end }}

{{- define "shoal.serviceAccount" -}}
{{- .Values.serviceAccount.name | default (.Values.serviceAccount.create | ternary (include "shoal.name" .) "default") | quote -}}
{{- end }}

{{/* One argument. Kubernetes would expand $(NAME) in it. */}}
{{- define "shoal.argument" -}}
{{- . | toString | replace "$" "$$" | quote -}}
{{- end }}

{{/* The arguments that submit and worker share. */}}
{{- define "shoal.connection" -}}
- {{ include "shoal.argument" (print "--address=" .Values.temporal.address) }}
- {{ include "shoal.argument" (print "--namespace=" .Values.temporal.namespace) }}
- {{ include "shoal.argument" (print "--task-queue=" .Values.temporal.taskQueue) }}
- {{ include "shoal.argument" (print "--store=" .Values.store) }}
{{- end }}

{{/* What the worker's and the Job's pods share. */}}
{{- define "shoal.pod" -}}
serviceAccountName: {{ include "shoal.serviceAccount" . }}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532
  seccompProfile: {type: RuntimeDefault}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
nodeSelector: {{ toJson .Values.worker.nodeSelector }}
tolerations: {{ toJson .Values.worker.tolerations }}
volumes:
  - name: scratch
    emptyDir: {sizeLimit: {{ quote .Values.worker.scratchSize }}}
  {{- with .Values.temporal.clientCertSecret }}
  - name: client-cert
    secret: {secretName: {{ quote . }}}
  {{- end }}
  {{- with .Values.temporal.caSecret }}
  - name: ca
    secret: {secretName: {{ quote . }}}
  {{- end }}
{{- end }}

{{/* What their containers share. */}}
{{- define "shoal.container" -}}
image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities: {drop: [ALL]}
volumeMounts:
  - {name: scratch, mountPath: /tmp}
  {{- if .Values.temporal.clientCertSecret }}
  - {name: client-cert, mountPath: /etc/temporal/client, readOnly: true}
  {{- end }}
  {{- if .Values.temporal.caSecret }}
  - {name: ca, mountPath: /etc/temporal/ca, readOnly: true}
  {{- end }}
{{- with .Values.envFromSecrets }}
envFrom:
  {{- range . }}
  - secretRef: {name: {{ quote . }}}
  {{- end }}
{{- end }}
env:
  - {name: HOME, value: /tmp}
  {{- if .Values.temporal.tls }}
  - {name: TEMPORAL_TLS, value: "true"}
  {{- end }}
  {{- if .Values.temporal.clientCertSecret }}
  - {name: TEMPORAL_TLS_CLIENT_CERT_PATH, value: /etc/temporal/client/tls.crt}
  - {name: TEMPORAL_TLS_CLIENT_KEY_PATH, value: /etc/temporal/client/tls.key}
  {{- end }}
  {{- if .Values.temporal.caSecret }}
  - {name: TEMPORAL_TLS_SERVER_CA_CERT_PATH, value: /etc/temporal/ca/ca.crt}
  {{- end }}
  {{- if .Values.temporal.apiKeySecret.name }}
  - name: TEMPORAL_API_KEY
    valueFrom:
      secretKeyRef: {{ toJson .Values.temporal.apiKeySecret }}
  {{- end }}
  {{- range .Values.env }}
  - {{ toJson . }}
  {{- end }}
{{- end }}
