package workflows

import "go.temporal.io/sdk/worker"

// Register adds every workflow to a worker or a replayer.
func Register(registry worker.WorkflowRegistry) {
	registry.RegisterWorkflow(Analysis)
	registry.RegisterWorkflow(Fanout)
	registry.RegisterWorkflow(Sweep)
}
