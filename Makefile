GO ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
GOLANGCI_LINT ?= golangci-lint
APIDIFF ?= apidiff
FUZZ_SECONDS ?= 600
PROOF_SECONDS ?= 10
# Programs written for the Go API of these commits must keep compiling.
RELEASES := 06ac291 4fbfbd4

GO_BUILD = CGO_ENABLED=0 $(GO) build -trimpath -ldflags '-s -w -X github.com/ksmart/ksmart.version=$(VERSION)'

.PHONY: build bin/verify bin/referee test race fuzz lint check-api check-proofs clean

build: bin/verify bin/referee

bin/verify bin/referee:
	$(GO_BUILD) -o $@ ./cmd/$(@F)

# Of the verbose output, this keeps the results, the failures and each skip's reason.
test:
	@mkdir -p bin
	@$(GO) test -timeout 8m -v ./... >bin/test.log 2>&1; status=$$?; \
	if [ $$status -eq 0 ]; then grep -E '^ok|\.go:[0-9]+: .*skipped: |--- SKIP' bin/test.log; \
	else grep -vE '^=== |--- PASS|^\?' bin/test.log; fi; exit $$status

# The race detector needs a C compiler, which the product does not, and makes tests seven times slower. So it gets
# the packages that start goroutines. Where those also have long loops over brute force, it gets only some tests.
race:
	$(GO) test -race . ./bench ./cmd/verify ./solver/... ./internal/base/geometry ./internal/base/work ./internal/bench/measure \
		./internal/method/exact ./internal/method/series ./internal/question/audit ./internal/question/moves ./internal/question/solve \
		./internal/search ./internal/search/turns
	$(GO) test -race ./certificate ./test/bruteforce -run 'Soak|Proof|Worker|WithTraffic'

# Go fuzzes one target at a time, so they share the time equally.
fuzz:
	GO="$(GO)" scripts/fuzz.sh $(FUZZ_SECONDS)

lint:
	$(GO) vet ./...
	$(GOLANGCI_LINT) run ./...

check-api:
	APIDIFF="$(APIDIFF)" scripts/check-api.sh $(RELEASES)

check-proofs: bin/verify bin/referee
	scripts/check-proofs.sh $(PROOF_SECONDS)

clean:
	rm -rf bin dist

-include bench.mk
-include dist.mk
