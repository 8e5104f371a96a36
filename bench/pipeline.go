package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func workplace(b bench) {
	fmt.Println("through events:", b.fresh(5, shared("data/workplace_InVS15_tij.dat.gz"), "--window", "1d", "--stages", "events"))
}

func byDay(files []string, stage string, more ...string) []string {
	return slices.Concat(files, []string{"--window", "1d", "--stages", stage}, more)
}

func ingest(b bench) {
	files := b.days(100_000, 101)
	var last cost
	for _, days := range []int{10, 100} {
		last = b.fresh(1, byDay(files[:days], "snapshots")...)
		fmt.Printf("%d million rows through snapshots: %v; %.2f million rows a second\n", days*8/10, last, float64(days)*0.8/last.wall.Seconds())
	}
	rest := b.run(byDay(files[:100], "events", "--set", "cluster.method=leiden")...)
	whole := cost{last.wall + rest.wall, max(last.peak, rest.peak)}
	more := b.run(byDay(files, "events", "--set", "cluster.method=leiden")...)
	fmt.Printf("through events with Leiden, in all: %v\none more day: %v; %.1f%%\n", whole, more, 100*more.over(whole))
}

func growth(b bench) {
	files := b.days(20_000, 101)
	whole := b.fresh(1, byDay(files[:100], "events")...)
	more := b.run(byDay(files, "events")...)
	fmt.Printf("100 days through events: %v\none more day: %v; %.1f%%\n", whole, more, 100*more.over(whole))
}

func workers(b bench) {
	files := b.days(10_000, 30)
	var costs [2]cost
	for i := range costs {
		costs[i] = b.onWorkers(i+1, byDay(files, "events"))
	}
	fmt.Printf("one single-core worker: %.1f s; two: %.1f s; %.2f times faster\n", costs[0].wall.Seconds(), costs[1].wall.Seconds(), costs[0].over(costs[1]))
}

func (b bench) onWorkers(count int, args []string) cost {
	stop := func(cmd *exec.Cmd) {
		check(cmd.Process.Kill())
		_ = cmd.Wait() // it reports the signal
	}
	check(os.RemoveAll(b.path(".shoal")))
	server := b.command("submit", "serve", "--no-worker", "--port", "0")
	said, err := server.StdoutPipe()
	check(err)
	check(server.Start())
	defer stop(server)
	line, err := bufio.NewReader(said).ReadString('\n')
	check(err)
	address := "--address=" + strings.Fields(line)[2]
	for range count {
		worker := b.command("worker", address)
		worker.Env = append(worker.Env, "GOMAXPROCS=1")
		check(worker.Start())
		defer stop(worker)
	}
	return b.run(append(args, address)...)
}

// stages times each stage alone: what it needs is in the store by then.
func stages(b bench) {
	for _, nodes := range []int{10_000, 100_000} {
		files := b.days(nodes, 10)
		for _, stage := range strings.Fields("snapshots cluster events indices links influence facetnet cliques drs") {
			fmt.Printf("%d nodes, %s: %v\n", nodes, stage, b.run(byDay(files, stage, "--set", "drs.deltas=10m,1h,1d")...))
		}
	}
	c := b.run(byDay(b.days(100_000, 30), "indices,report", "--set", "cluster.method=leiden")...)
	fmt.Printf("100000 nodes, 30 days, through indices and report: %v; the page has %.1f MB\n", c, float64(len(read(b.path("out/report.html"))))/1e6)
}

func papers(b bench) {
	for _, share := range []int{10, 1} {
		fmt.Printf("%d papers through enetclus: %v\n", 654_000/share, b.fresh(1, b.bibliography(654_000/share, 484_000/share), "--stages", "enetclus"))
	}
}
