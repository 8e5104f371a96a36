apiVersion: v2
name: shoal
description: Temporal workers that analyse networks which change over time
type: application
version: 0.1.0
appVersion: "0.1.0"
kubeVersion: ">=1.25.0-0"
