# Measurements against Debian's faust (tools/measure). ONLY picks suites or programs by name, and
# ARGS passes options: ARGS=--help lists them. What the reference makes is kept in CACHE.
CACHE ?= $(BUILD)/cache
MEASURE = $(BUILD)/tools/measure
MEASURE_TOOLS = $(addprefix $(MEASURE)/,driver-float driver-double ensemble-float \
	ensemble-double race stopwatch)
# The empty prefix keeps a measurement of the bundled library from falling back on the official one.
PYTHON_TOOL = URFAUST_FAUST_PREFIX= URFAUST_BUILD=$(BUILD) URFAUST_CACHE=$(CACHE) PYTHONPATH=tools $(PYTHON) -m
BENCH = measure.bench --jobs $(JOBS) $(addprefix --other ,$(OTHER))

.PHONY: conformance bench time bench-docs measure-tools

conformance: ## Compare what programs compute with the reference compiler
	@$(NEED) build test reference
	+@$(SUBMAKE) -s measure-tools
	@$(PYTHON_TOOL) measure.conformance --jobs $(JOBS) $(ARGS) $(ONLY)

bench: ## Time the generated code and the compiler beside the reference's
	@$(NEED) build test reference
	+@$(SUBMAKE) -s measure-tools
	@$(PYTHON_TOOL) $(BENCH) $(ARGS) $(ONLY)

time: ## Time a few programs, by name or path (ONLY="wah my.dsp" SUITE=field)
	+@$(SUBMAKE) -s measure-tools
	@$(PYTHON_TOOL) $(BENCH) --suite $(or $(SUITE),field) $(ARGS) $(ONLY)

bench-docs: ## Put the figures of the suites last measured into the README and docs/performance.md
	@$(PYTHON_TOOL) measure.bench --write

measure-tools: $(BUILD)/urfaust $(MEASURE_TOOLS)
test-programs: $(MEASURE_TOOLS)

# Faust's C interface differs with the host's sample type, so there is a driver for each.
$(MEASURE)/%-double.o: tools/measure/%.c
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -DFAUSTFLOAT=double -c -o $@ $<

$(MEASURE)/driver-double: $(patsubst %,$(MEASURE)/%-double.o,driver subject subject_object)
$(MEASURE)/driver-float: $(patsubst %,$(MEASURE)/%.o,driver subject subject_object)
$(MEASURE)/ensemble-double: $(patsubst %,$(MEASURE)/%-double.o,ensemble subject subject_object)
$(MEASURE)/ensemble-float: $(patsubst %,$(MEASURE)/%.o,ensemble subject subject_object)
$(MEASURE)/race: $(patsubst %,$(MEASURE)/%.o,race subject subject_object)
$(filter-out %/stopwatch,$(MEASURE_TOOLS)): $(RUNTIME) $(COMPILER)
	$(LINK)

$(MEASURE)/stopwatch: $(MEASURE)/stopwatch.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $<

$(MEASURE)/%.d: ;
-include $(wildcard $(MEASURE)/*.d)
