# Diagrams and plots: the pictures in the docs, and the checks that need more than the tests have.
.PHONY: pictures check-diagrams

pictures: $(BUILD)/urfaust ## Draw the diagram and the plot that the README shows
	@mkdir -p docs/images
	$(BUILD)/urfaust svg examples/comb_lowpass.dsp -o docs/images/diagram.svg
	$(BUILD)/urfaust plot examples/biquads.dsp --sweep Q=0.707,2,8 -o docs/images/plot.svg

check-diagrams: ## Draw Debian's Faust examples, and click through a diagram in Chromium
	@$(NEED) build test reference browser
	+@$(SUBMAKE) -s
	@$(PYTHON_TOOL) drawings.corpus
	@$(PYTHON_TOOL) drawings.browse
