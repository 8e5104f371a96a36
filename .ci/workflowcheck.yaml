# Functions that workflowcheck takes for non-deterministic, and are not.
decls: {}
