# Installation and packages. The Makefile includes this file; docs/install.md describes the targets.

PREFIX ?= /usr/local
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
NFPM ?= $(GO) run github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0

# What goes beside the programs, on every platform.
PAYLOAD := bin/payload

# One name for the whole run, even if the work tree changes under it.
dist: VERSION := $(VERSION)

# Paths reach the scripts through the environment, so that the shell never parses them.
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)

.PHONY: $(PAYLOAD) install uninstall dist dist-test

$(PAYLOAD): bin/verify
	rm -rf $@
	mkdir -p $@/doc $@/man $@/completions
	cp -R $(wildcard README.md) docs examples $@/doc
	bin/verify manual >$@/man/verify.1
	bin/verify completion bash >$@/completions/verify.bash
	bin/verify completion zsh >$@/completions/_verify
	bin/verify completion fish >$@/completions/verify.fish

install: build $(PAYLOAD)
	packaging/install.sh install bin $(PAYLOAD)

uninstall:
	packaging/install.sh uninstall

dist: $(PAYLOAD)
	rm -rf dist bin/stage
	mkdir dist
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; \
		stage=bin/stage/ksmart-$(VERSION)-$$os-$$arch; \
		GOOS=$$os GOARCH=$$arch $(GO_BUILD) -o $$stage/ ./cmd/verify ./cmd/referee; \
		cp -R $(PAYLOAD)/doc/* $(PAYLOAD)/man $(PAYLOAD)/completions $$stage; \
		GO='$(GO)' packaging/licenses.sh $$stage/verify* $$stage/licenses; \
		packaging/archive.sh $$stage dist; \
		[ $$os != linux ] || packaging/deb.sh $$stage $(PAYLOAD) $$arch '$(VERSION)' dist $(NFPM); \
	done
	cd dist && sha256sum ksmart* >SHA256SUMS

dist-test: dist
	GO='$(GO)' packaging/test.sh dist
