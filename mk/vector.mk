# The vector helpers of generated code.
VECTOR_REPORT = $(abspath $(BUILD))/vector-errors.txt

.PHONY: vector-accuracy

vector-accuracy: ## Search for the worst errors of the vector functions, on x86-64 and emulated ARM
	@$(NEED) build test cross
	@mkdir -p $(BUILD) && rm -f $(VECTOR_REPORT)
	@VECTOR_REPORT=$(VECTOR_REPORT) $(PYTHON) tests/run.py --jobs $(JOBS) vector/test_vector
	@for precision in float double; do \
		grep ": $$precision " $(VECTOR_REPORT) | sort -k1,1 -k2,2rn | awk '$$2 > 0 && !seen[$$1]++'; \
	done
