# The linters, and builds with warnings as errors under both compilers.
SOURCE_FOLDERS = $(wildcard compiler runtime cli examples packaging tests tools)
sources = $(sort $(shell find $(SOURCE_FOLDERS) -name '$1'))
C_FILES = $(call sources,*.c)
TIDY_STAMPS = $(patsubst %,$(BUILD)/tidy/%.ok,$(C_FILES))
# STEPS bounds the analyser's search through each function, which is most of clang-tidy's time.
ANALYSIS = $(if $(STEPS),-Xclang -analyzer-config -Xclang max-nodes=$(STEPS))

.PHONY: lint lint-format lint-tidy lint-builds lint-scripts format

lint: ## Check the format, run clang-tidy and the script linters, build with gcc and clang
	@$(NEED) build test lint
	+@$(SUBMAKE) -s -k lint-format lint-scripts lint-builds lint-tidy

format: ## Format all C
	clang-format -i $(C_FILES) $(call sources,*.h)

lint-format:
	clang-format --dry-run -Werror $(C_FILES) $(call sources,*.h)

lint-scripts:
	shellcheck .ci/run $(call sources,*.sh) $(call sources,*.bash)
	pyflakes3 $(call sources,*.py)
	mypy --cache-dir $(BUILD)/mypy

lint-builds:
	+$(SUBMAKE) test-programs BUILD=$(BUILD)/gcc CC=gcc CFLAGS=-O0 WERROR=-Werror
	+$(SUBMAKE) test-programs BUILD=$(BUILD)/clang CC=clang CFLAGS=-O0 WERROR=-Werror

lint-tidy: $(TIDY_STAMPS)

$(BUILD)/tidy/%.ok: % .clang-tidy $(call sources,*.h) | $(BUILD)/generated/parser.c
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(LANGUAGE_FLAGS) $(TIDY_FLAGS) -fno-caret-diagnostics $(ANALYSIS)
	touch $@
