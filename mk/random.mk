# Long runs of seeded random programs (tools/random_programs).
RANDOM = URFAUST_VERIFY=1 $(PYTHON_TOOL) random_programs.campaign --jobs $(JOBS) $(ARGS)
RANDOM_COUNT_jit = 10000
RANDOM_COUNT_vector = 1000
RANDOM_COUNT_sanitized = 1000
RANDOM_COUNT_optimised = 400
RANDOM_COUNT_voices = 600
RANDOM_COUNT_reference = 1000
RANDOM_COUNT_clocks = 2000

.PHONY: random random-trial random-language

random: ## Run thousands of random programs (ONLY=jit, language, vector, sanitized, optimised, clocks, voices or reference)
	@$(NEED) build test reference
	+@for trial in $(or $(ONLY),jit language vector sanitized optimised clocks voices reference); do \
		if [ $$trial = sanitized ]; then $(SANITIZED_MAKE) random-trial TRIAL=$$trial; \
		elif [ $$trial = language ]; then $(SUBMAKE) -s random-language; \
		else $(SUBMAKE) -s random-trial TRIAL=$$trial; fi || failed=1; \
	done; exit $${failed:-0}

random-trial: measure-tools
	@$(RANDOM) $(TRIAL) $(or $(COUNT),$(RANDOM_COUNT_$(TRIAL)))

random-language: measure-tools
	@URFAUST_LONG=1 URFAUST_BUILD=$(BUILD) $(PYTHON) tests/run.py -v --jobs $(JOBS) language/test_vector
