# `make` builds build/urfaust and installs nothing. `make demo` and `make test` first install the
# Debian packages that they lack (packages.txt). The other targets are in mk/; `make help` lists them.
BUILD ?= build
CFLAGS ?= -O2 -g
WERROR ?=
PYTHON ?= python3
JOBS ?= $(shell nproc 2>/dev/null || echo 2)

LANGUAGE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -I. -I$(BUILD)/generated
FLAGS = $(LANGUAGE_FLAGS) -Wall -Wextra -Werror=switch $(WERROR) -MMD -MP

# Compiling a small program takes about a millisecond, so a library that only some commands need
# is linked statically or opened when used: each shared library here slows every start.
LIBRARIES = -ltcc -lm -ldl -pthread
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -no-pie -o $@ $(filter %.o %.a,$^) $(LIBRARIES) $(LDLIBS)

# For the targets that install packages first, and only then may start to build.
NEED = tools/need-packages.sh
SUBMAKE = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

objects_in = $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard $1/*.c $1/*/*.c $1/*/*/*.c)))
GENERATED = $(addprefix $(BUILD)/generated/,lexer.c parser.c library.c prelude.c)
COMPILER = $(call objects_in,compiler) $(GENERATED:.c=.o)
RUNTIME = $(call objects_in,runtime)
CLI = $(call objects_in,cli)

.DELETE_ON_ERROR:
.PHONY: demo clean help

$(BUILD)/urfaust: $(CLI) $(RUNTIME) $(COMPILER)
	$(LINK)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/generated/parser.c: compiler/syntax/parser.y
	@mkdir -p $(@D)
	bison -Wall $(WERROR) --header=$(@:.c=.h) -o $@ $<

$(BUILD)/generated/lexer.c: compiler/syntax/lexer.re $(BUILD)/generated/parser.c
	re2c -W $(WERROR) --no-generation-date -o $@ $<

$(BUILD)/generated/library.c: $(sort $(wildcard stdlib/*.lib)) tools/embed.sh
	@mkdir -p $(@D)
	tools/embed.sh embedded_library $(filter %.lib,$^) >$@

$(BUILD)/generated/prelude.c: $(sort $(wildcard compiler/emit/prelude/*.h)) tools/embed.sh
	@mkdir -p $(@D)
	tools/embed.sh embedded_prelude $(filter %.h,$^) >$@

# The parser's header has to exist before its neighbours compile.
$(call objects_in,compiler/syntax): | $(BUILD)/generated/parser.c

DEMO = examples/demo.dsp

demo: ## Build, compile an example to C and render it to a sound file
	@$(NEED) build
	+@$(SUBMAKE) -s
	$(BUILD)/urfaust $(DEMO) -o $(BUILD)/demo.c
	$(BUILD)/urfaust render $(DEMO) --seconds 8 -o $(BUILD)/demo.wav
	@echo "The C is in $(BUILD)/demo.c and the sound in $(BUILD)/demo.wav."

clean: ## Remove all that was built
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile mk/*.mk | expand -t 20

include $(sort $(wildcard mk/*.mk))
-include $(patsubst %.o,%.d,$(CLI) $(RUNTIME) $(COMPILER))
