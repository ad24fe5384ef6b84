# Faust's scripts, architecture files and examples, through the stand-in (tests/hosts).
.PHONY: hosts

hosts: ## Build plug-ins with Faust's scripts and run them in real hosts
	@$(NEED) build test reference hosts
	+@$(SUBMAKE) -s
	@URFAUST_BUILD=$(BUILD) URFAUST_ALL_HOSTS=1 $(PYTHON) tests/run.py -v --jobs $(JOBS) $(or $(ONLY),hosts/)
