package e2e

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/schemas"
)

func TestRealFilesRunThroughEveryStageThatApplies(t *testing.T) {
	type expected struct {
		rows   int64
		papers int
		flags  string
	}
	for name, want := range map[string]expected{
		"CollegeMsg.txt":                  {rows: 59835},
		"email-Eu-core-temporal.txt.gz":   {rows: 332334},
		"workplace_InVS_tij.dat.zip":      {rows: 9827},
		"soc-sign-bitcoinotc.csv.gz":      {rows: 35592},
		"out.munmun_digg_reply":           {rows: 87627},
		"contacts.Exp3.dat":               {rows: 28216},
		"JC-202003-citibike-tripdata.csv": {rows: 17719},
		"VIS-author-articles.csv":         {11480, 11480, "--columns id=1,title=2,authors=3,time=4"},
		"neurips-icml-iclr.csv":           {27897, 7994, ""},
		"scopus_sample.csv":               {8, 8, ""},
		"openalex_sample.csv":             {8, 8, ""},
		"wos_sample.txt":                  {8, 8, ""},
		"wos.bib":                         {236, 236, ""},
		"dblp_demo.xml":                   {330, 304, ""},
		"EuroVisFull_CGF.xlsx":            {774, 774, ""},
		"pbcseq.csv":                      {rows: 1945},
		"adlb.parquet":                    {rows: 83652},
	} {
		t.Run(name, func(t *testing.T) {
			r := newUser(t).run("out", "run "+want.flags, testenv.Data(t, name))
			if r.Input.Rows != want.rows || r.Input.Papers != want.papers {
				t.Errorf("read %d rows and %d papers", r.Input.Rows, r.Input.Papers)
			}
			for _, stage := range schemas.DefaultStages {
				if result := r.Stages[stage]; result.Computed == 0 && result.Skipped == "" {
					t.Errorf("stage %s neither ran nor was skipped with a reason", stage)
				}
			}
			for _, file := range r.Files {
				if table, isTable := strings.CutSuffix(file, ".parquet"); isTable && strings.Contains(r.read("out/"+table+".csv"), ",NaN") {
					t.Errorf("%s holds NaN", table)
				}
			}
		})
	}
}

func TestEveryMethodFeedsTheLaterStages(t *testing.T) {
	u := newUser(t)
	truth := strings.TrimSuffix(example, ".csv") + "-teams.csv"
	for _, method := range []string{"leiden", "adaptive", "facetnet"} {
		r := u.run(method, "run --to 2024-02-05 --window 1w --stages links,influence --set cluster.method="+method, example, "--truth", truth)
		if nmi := r.mean("cluster_quality", "nmi"); nmi < 0.9 || len(r.rows("link_evaluation", "method")) != 6 {
			t.Errorf("%s: NMI %.2f, predictors %v", method, nmi, r.rows("link_evaluation", "method"))
		}
		if chosen := r.rows("cluster_quality", "beta")[1] != ""; chosen != (method == "adaptive") {
			t.Errorf("%s: beta is %q", method, r.rows("cluster_quality", "beta"))
		}
		if u.exists(method+"/facet_memberships.parquet") != (method == "facetnet") {
			t.Errorf("%s wrote %v", method, r.Files)
		}
	}
	u.run("fine", "run --stages cluster --set cluster.method=leiden --set cluster.resolution=500", example).warns("singletons")
}

const relay = header + "a,b,10\nb,c,10\nb,d,20\nd,e,60\nc,c,61\nf,a,5\n"

func TestReachability(t *testing.T) {
	u := newUser(t)
	r := u.run("out", "run --stages drs --set drs.deltas=2m,1m", u.write("log.csv", relay))
	u.same(r.rows("drs_sizes", "delta_seconds", "node", "size"), "60 a 3", "60 b 3", "60 f 4", "60 d 2", "120 a 4", "120 b 4", "120 d 2", "120 f 5")
	u.same(r.rows("drs_histogram", "delta_seconds", "size", "count"), "60 2 1", "60 3 2", "60 4 1", "120 2 1", "120 4 2", "120 5 1")
	if curve := r.rows("drs_fits", "fit", "mu", "absent")[4]; !strings.HasPrefix(curve, "curve  ") || len(curve) < 20 {
		t.Errorf("a curve through two lengths should be absent with a reason, not %q", curve)
	}
	both := u.run("both", "run log.csv --stages drs --set drs.deltas=1m --to 60 --undirected")
	u.same(both.rows("drs_sizes", "node", "size"), "a 4", "b 4", "c 3", "d 2", "f 4")

	u.same(strings.Fields(u.submit("reach log.csv --node a --from 6").exits(0).stdout.String()),
		"node,time,via", "b,1970-01-01T00:00:10Z,a", "d,1970-01-01T00:00:20Z,b", "e,1970-01-01T00:01:00Z,d")
	u.submit("reach log.csv --node f --from 6").exits(0, "reaches 0 other nodes")
	u.submit("reach log.csv --node zed").exits(2, `unknown node "zed"`)
}

func TestGenerate(t *testing.T) {
	u := newUser(t)
	const line = "generate --set drs.deltas=10m,1h,1d --out "
	u.submit(line+"a.csv --store a", example).exits(0, "KS distance", "at 10m", "at 1h", "at 1d")
	u.submit(line+"b.csv --store b", example).exits(0)
	u.submit(line+"c.csv --store b --seed 2", example).exits(0)
	u.submit(line+"paper.csv --set generate.model=paper", example).exits(0, "KS distance")
	if u.read("a.csv") != u.read("b.csv") || u.read("a.csv") == u.read("c.csv") || !strings.HasPrefix(u.read("a.csv"), header) {
		t.Error("the seed alone should decide the file")
	}
	if len(u.csvRows("a.qq.csv", "real", "generated")) == 0 || !u.exists("a.qq.html") {
		t.Error("there are no quantiles, or no plots of them")
	}

	u.write("edited.yaml", strings.Replace(u.read("a.model.yaml"), "rows: 4885", "rows: 300", 1))
	u.submit(line+"other.csv --model edited.yaml", u.write("base.csv", relay)).exits(0)
	sources := u.csvRows("other.csv", "source")
	if len(sources) != 300 || slices.ContainsFunc(sources, func(s string) bool { return len(s) != 1 }) {
		t.Errorf("the edited model on another base gave %d rows, from %.5q", len(sources), sources)
	}
	u.submit(line+"x.csv base.csv --model", u.write("typo.yaml", "spam: 1\n")).exits(2, "typo.yaml", "spam")
}

func TestCliqueRecipes(t *testing.T) {
	u := newUser(t)
	const imotes = "run --window 15m --stages cliques --set input.nodes=1..41 --set cliques."
	contacts := testenv.Data(t, "contacts.Exp3.dat")
	for _, density := range []string{"1", "0.9", "0.8", "0.7"} {
		r := u.run("out", imotes+"density="+density, contacts)
		if slices.Contains(r.rows("clique_counts", "complete"), "false") || len(r.rows("clique_events", "kind")) == 0 {
			t.Errorf("density %s is incomplete in %v, or has no events", density, r.Stages[schemas.Cliques].Incomplete)
		}
	}

	short := u.run("short", imotes+"budget=20000", contacts)
	short.warns("cliques.budget")
	incomplete := short.Stages[schemas.Cliques].Incomplete
	for _, cell := range short.rows("clique_events", "snapshot") {
		if s, _ := strconv.Atoi(cell); slices.Contains(incomplete, s) || slices.Contains(incomplete, s-1) {
			t.Fatalf("snapshot %d has events beside an incomplete search", s)
		}
	}

	bikes := u.run("bikes", "run --stages cliques --set snapshots.fold=week --set snapshots.min_weight=2", testenv.Data(t, "JC-202003-citibike-tripdata.csv"))
	if hours := len(bikes.rows("snapshots", "start")); hours < 150 || hours > 168 || len(bikes.rows("cliques", "node")) == 0 {
		t.Errorf("%d hours of the week hold %d members of groups", hours, len(bikes.rows("cliques", "node")))
	}
}

func TestPapers(t *testing.T) {
	u := newUser(t)
	var crowd []string
	for i := range 3000 {
		crowd = append(crowd, fmt.Sprint("Member ", i))
	}
	const columns, shared = "authors,year,title\n", "Author A; Author B,2020,Sorting networks\n"
	u.write("a.csv", columns+shared+"Author C,2020,Lone work\n,2021,An editorial\n")
	u.write("b.csv", columns+shared+"Author A; Author B; Author D,2022,Sorting lattices\n"+strings.Join(crowd, "; ")+",2022,A big collaboration\n")
	r := u.run("out", "run a.csv b.csv")
	u.same(r.rows("snapshots", "nodes", "edges"), "3 1", "0 0", "3 3")
	r.warns("over 100 authors")
	if r.Input.Papers != 5 || r.Input.Repeated != 1 {
		t.Errorf("counts are %+v", r.Input)
	}
	papers := slices.DeleteFunc(r.rows("enet_memberships", "type", "level", "snapshot"), func(row string) bool { return !strings.HasPrefix(row, "paper 1") })
	u.same(papers, "paper 1 0", "paper 1 0", "paper 1 1", "paper 1 2", "paper 1 2")
}
