# libFuzzer, under the sanitizers, on the compiler and on the MIDI file reader (tools/fuzz).
FUZZERS = $(BUILD)/tools/fuzz/compiler $(BUILD)/tools/fuzz/midi

.PHONY: fuzz fuzzers

fuzz: ## Fuzz for 30 minutes each (ONLY=compiler or midi, MINUTES=n)
	@$(NEED) build test fuzz
	+@$(SUBMAKE) -s fuzzers BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)' LDFLAGS=-fsanitize=fuzzer
	$(foreach name,$(or $(ONLY),compiler midi),\
		tools/fuzz/run.sh $(BUILD)/fuzz $(name) $$(($(or $(MINUTES),30) * 60)) $(JOBS) $(ARGS) &&) true

fuzzers: $(FUZZERS)

$(BUILD)/tools/fuzz/compiler: $(BUILD)/tools/fuzz/mutate.o $(COMPILER)
$(BUILD)/tools/fuzz/midi: $(BUILD)/runtime/midi/file.o $(BUILD)/runtime/base/problem.o
$(FUZZERS): %: %.o
	$(LINK)

-include $(FUZZERS:=.d)
