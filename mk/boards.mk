# The generated C on a microcontroller (tests/boards).
.PHONY: boards

boards: ## Build for a Cortex-M4F beside the reference, and run on an emulated board
	@$(NEED) build test reference boards
	+@$(SUBMAKE) -s
	@URFAUST_BUILD=$(BUILD) URFAUST_BOARDS=1 $(PYTHON) tests/run.py -v --jobs $(JOBS) $(or $(ONLY),boards/)
