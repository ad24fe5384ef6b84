.PHONY: language-reference

language-reference: ## Check the language tests' expectations against Debian's faust
	@$(NEED) build test reference
	$(PYTHON) tests/language/reference.py
