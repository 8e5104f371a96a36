package workflows_test

import (
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/log"
	"go.temporal.io/sdk/worker"

	"github.com/shoalgraph/shoal/workflows"
)

// Runs that a release started must go on under a later one, so a recorded
// history is never replaced. Guard a change of order with workflow.GetVersion.
func TestRecordedHistoriesReplay(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatal("no histories are recorded", err)
	}
	replayer := worker.NewWorkflowReplayer()
	workflows.Register(replayer)
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		history, err := client.HistoryFromJSON(file, client.HistoryJSONOptions{})
		if failed := file.Close(); err != nil || failed != nil {
			t.Fatal(path, err, failed)
		}
		if err := replayer.ReplayWorkflowHistory(log.NewStructuredLogger(slog.New(slog.DiscardHandler)), history); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}
