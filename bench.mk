# Benchmarks. The Makefile includes this file; docs/bench.md describes the targets.

BENCH_OUT ?= bin/bench
SHARDS ?= 4
STANDARD_SUITE := ../shared/benchmark/standard.csv
SMALL_SUITE := bin/small-suite/manifest.csv
PEER := peer: /usr/bin/python3 ../shared/tools/cutset_ilp.py {} 10

# A checkout without the standard suite beside it gets a generated one.
BENCH_MANIFEST = $(or $(MANIFEST),$(wildcard $(STANDARD_SUITE)),$(SMALL_SUITE))
SLURM_MANIFEST = $(or $(MANIFEST),$(SMALL_SUITE))

.PHONY: bench bench-reductions bench-baselines bench-peer slurm-test

bench-reductions: CONTENDERS = --reduce smart,patterns,none
bench-baselines: CONTENDERS = --shrink 0 \
	--against 'shortest-paths: verify baseline shortest-paths {}' \
	--against 'pattern-smart: verify baseline pattern-smart {}'
bench-peer: CONTENDERS = --against '$(PEER)'

bench bench-reductions bench-baselines bench-peer: bin/verify $(filter $(SMALL_SUITE),$(BENCH_MANIFEST))
	mkdir -p "$(BENCH_OUT)"
	bin/verify bench "$(BENCH_MANIFEST)" $(CONTENDERS) $(BENCH_FLAGS) \
		--out "$(BENCH_OUT)/$@.jsonl" --csv "$(BENCH_OUT)/$@.csv" --report "$(BENCH_OUT)/$@.html"

slurm-test: bin/verify $(filter $(SMALL_SUITE),$(SLURM_MANIFEST))
	mkdir -p "$(BENCH_OUT)"
	rm -rf "$(BENCH_OUT)/slurm-test"
	VERIFY="$$PWD/bin/verify" scripts/slurm/with-cluster.sh \
		scripts/slurm/compare.sh "$(BENCH_OUT)/slurm-test" $(SHARDS) "$(SLURM_MANIFEST)" $(BENCH_FLAGS)

$(SMALL_SUITE): | bin/verify
	bin/verify generate --map gabriel:30,lattice:5x5 --design tight,mesh,sparse,near -k 1,2 --routers 8 --count 2 --suite $(@D)
