# Benchmarks and the soak test. The Makefile includes this file; docs/bench.md and docs/code.md describe the targets.

BENCH_OUT ?= bin/bench
SHARDS ?= 4
GOAL ?= hops
OPTIMA_SECONDS ?= 10
# Any value turns continuity on for every instance.
CONTINUITY ?=
SOAK_CASES ?= 1000000
SOAK_FIRST ?= 0
STANDARD_SUITE := ../shared/benchmark/standard.csv
OPTIMA_SUITE := ../shared/benchmark/optima.csv
SMALL_SUITE := bin/small-suite/manifest.csv
PEER := peer: /usr/bin/python3 ../shared/tools/cutset_ilp.py {} 10
OPTIMA_SCRIPT := ../shared/tools/optimum_ilp.py
# The script is left out where it is absent, and for length, failures and continuity, which it does not know.
OPTIMA_PEER := $(if $(and $(wildcard $(OPTIMA_SCRIPT)),$(filter-out length failures,$(GOAL)),$(if $(CONTINUITY),,yes)),\
	peer: /usr/bin/python3 $(OPTIMA_SCRIPT) {} $(OPTIMA_SECONDS) $(GOAL) $(if $(filter moves,$(GOAL)),{from}))

TRAFFIC_SECONDS ?= 10
TRAFFIC_SUITE := ../shared/benchmark/traffic.csv
SMALL_TRAFFIC_SUITE := bin/small-traffic-suite/manifest.csv
TRAFFIC_SCRIPT := ../shared/tools/traffic_milp.py
PYTHON ?= python3
# The script is left out where it is absent, or PYTHON lacks its modules.
TRAFFIC_PEER = $(if $(and $(wildcard $(TRAFFIC_SCRIPT)),$(shell "$(PYTHON)" -c 'import highspy, networkx, numpy' 2>/dev/null && echo yes)),\
	peer: "$(PYTHON)" $(TRAFFIC_SCRIPT) {} $(TRAFFIC_SECONDS))

# A checkout without the suites beside it gets a generated one.
BENCH_MANIFEST = $(or $(MANIFEST),$(wildcard $(STANDARD_SUITE)),$(SMALL_SUITE))
OPTIMA_MANIFEST = $(or $(MANIFEST),$(wildcard $(OPTIMA_SUITE)),$(SMALL_SUITE))
TRAFFIC_MANIFEST = $(or $(MANIFEST),$(wildcard $(TRAFFIC_SUITE)),$(SMALL_TRAFFIC_SUITE))
SLURM_MANIFEST = $(or $(MANIFEST),$(SMALL_SUITE))

outputs = --out "$(BENCH_OUT)/$1.jsonl" --csv "$(BENCH_OUT)/$1.csv" --report "$(BENCH_OUT)/$1.html"

.PHONY: bench bench-reductions bench-baselines bench-peer bench-optima bench-traffic slurm-test soak

bench-reductions: CONTENDERS = --reduce smart,patterns,none
bench-baselines: CONTENDERS = --shrink 0 \
	--against 'shortest-paths: verify baseline shortest-paths {}' \
	--against 'pattern-smart: verify baseline pattern-smart {}'
bench-peer: CONTENDERS = --against '$(PEER)'

bench bench-reductions bench-baselines bench-peer: bin/verify $(filter $(SMALL_SUITE),$(BENCH_MANIFEST))
	mkdir -p "$(BENCH_OUT)"
	bin/verify bench "$(BENCH_MANIFEST)" $(CONTENDERS) $(BENCH_FLAGS) $(call outputs,$@)

# The grace gives the peer its full time after its start-up.
bench-optima: bin/verify $(filter $(SMALL_SUITE),$(OPTIMA_MANIFEST))
	mkdir -p "$(BENCH_OUT)"
	bin/verify bench "$(OPTIMA_MANIFEST)" --minimize $(GOAL) --timeout $(OPTIMA_SECONDS) --grace 3s --shrink 0 $(if $(CONTINUITY),--continuity) \
		$(if $(OPTIMA_PEER),--against '$(strip $(OPTIMA_PEER))') $(BENCH_FLAGS) $(call outputs,$@-$(GOAL)$(if $(CONTINUITY),-continuity))

bench-traffic: bin/verify $(filter $(SMALL_TRAFFIC_SUITE),$(TRAFFIC_MANIFEST))
	mkdir -p "$(BENCH_OUT)"
	bin/verify bench "$(TRAFFIC_MANIFEST)" --minimize utilization --timeout $(TRAFFIC_SECONDS) --grace 3s --shrink 0 \
		$(if $(TRAFFIC_PEER),--against '$(strip $(TRAFFIC_PEER))') $(BENCH_FLAGS) $(call outputs,$@)

slurm-test: bin/verify $(filter $(SMALL_SUITE),$(SLURM_MANIFEST))
	mkdir -p "$(BENCH_OUT)"
	rm -rf "$(BENCH_OUT)/slurm-test"
	VERIFY="$$PWD/bin/verify" scripts/slurm/with-cluster.sh \
		scripts/slurm/compare.sh "$(BENCH_OUT)/slurm-test" $(SHARDS) "$(SLURM_MANIFEST)" $(BENCH_FLAGS)

# Given no package, go test prints progress as it comes, and caches nothing.
soak:
	cd test/bruteforce && GODEBUG=tracebacklabels=1 $(GO) test -run '^TestSoak$$' -timeout 0 -soak.cases $(SOAK_CASES) -soak.first $(SOAK_FIRST)

$(SMALL_SUITE): | bin/verify
	bin/verify generate --map gabriel:30,lattice:5x5 --design tight,mesh,sparse,near -k 1,2 --routers 8 --count 2 --suite $(@D)

$(SMALL_TRAFFIC_SUITE): | bin/verify
	bin/verify generate --map gabriel:30,lattice:5x5 --design mesh,near --traffic gravity --routers 8 --count 2 --suite $(@D)
