# The test suite. tests/run.py says how tests are found; ONLY=word picks those named with it.
# One more test runs than there are cores, since the live ones mostly wait.
TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
SANITIZED_MAKE = URFAUST_SANITIZERS='$(SANITIZERS)' $(SUBMAKE) -s BUILD=$(BUILD)/sanitized \
	CFLAGS='-O1 -g $(SANITIZERS)' PROGRAM_LDFLAGS='-static-libasan -static-libubsan'

# The tests start the program thousands of times, and static sanitizers halve what that costs.
$(BUILD)/urfaust: LDFLAGS += $(PROGRAM_LDFLAGS)

.PHONY: test test-sanitized test-programs

test: ## Run the tests (ONLY=word picks some)
	@$(NEED) build test
	+@$(SUBMAKE) -s test-programs
	@URFAUST_BUILD=$(BUILD) $(PYTHON) tests/run.py --jobs $$(($(JOBS) + 1)) --every $(or $(EVERY),1) $(ONLY)

test-sanitized: ## Run the tests under the address and undefined-behaviour sanitizers
	+@$(SANITIZED_MAKE) test

test-programs: $(BUILD)/urfaust $(TEST_PROGRAMS)

# A test written in C may call any part of the product.
$(BUILD)/tests/product.a: $(filter-out $(BUILD)/cli/main.o,$(CLI)) $(RUNTIME) $(COMPILER)
	@mkdir -p $(@D)
	rm -f $@
	$(AR) qcsT $@ $^

$(TEST_PROGRAMS): %: %.o $(BUILD)/tests/product.a
	$(LINK)

-include $(TEST_PROGRAMS:=.d)
