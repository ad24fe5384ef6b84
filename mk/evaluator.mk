# Seeded random programs for the evaluator (tools/evaluator_programs).
.PHONY: random-evaluator

random-evaluator: ## Hold 2,000 programs of rules, lambdas and environments against the reference
	@$(NEED) build test reference
	+@$(SUBMAKE) -s measure-tools
	@$(PYTHON_TOOL) evaluator_programs.campaign --jobs $(JOBS) $(ARGS) \
		$(or $(ONLY),reference) $(or $(COUNT),2000)
