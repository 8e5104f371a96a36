{{- if .Values.schedule.enabled }}
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ include "shoal.name" . }}-schedule
  labels: {{- include "shoal.labels" . | nindent 4 }}
  annotations:
    helm.sh/hook: post-install,post-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 4
  template:
    metadata:
      labels: {{ merge (include "shoal.labels" . | fromYaml) .Values.worker.podLabels | toJson }}
    spec:
      {{- include "shoal.pod" . | nindent 6 }}
      restartPolicy: Never
      containers:
        - name: schedule
          {{- include "shoal.container" . | nindent 10 }}
          command: [/submit]
          args:
            - schedule
            - create
            - --update
            {{- include "shoal.connection" . | nindent 12 }}
            - {{ include "shoal.argument" (print "--cron=" .Values.schedule.cron) }}
            - {{ include "shoal.argument" (print "--every=" .Values.schedule.every) }}
            {{- range concat .Values.schedule.args (list "--" .Values.schedule.name) .Values.schedule.inputs }}
            - {{ include "shoal.argument" . }}
            {{- end }}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 512Mi}
{{- end }}
