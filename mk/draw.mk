# Diagrams and plots: the pictures in the docs, and the checks that need more than the tests have.
.PHONY: pictures check-diagrams

pictures: $(BUILD)/urfaust ## Draw the diagram and the plots that the README and docs/ show
	@mkdir -p docs/images
	$(BUILD)/urfaust svg examples/comb_lowpass.dsp -o docs/images/diagram.svg
	$(BUILD)/urfaust plot examples/biquads.dsp --sweep Q=0.707,2,8 -o docs/images/plot.svg
	$(BUILD)/urfaust plot examples/oversampling.dsp -pn filters -o docs/images/oversample-response.svg
	$(BUILD)/urfaust plot examples/oversampling.dsp -pn rough -o docs/images/oversample-without.svg
	$(BUILD)/urfaust plot examples/oversampling.dsp -pn clean -o docs/images/oversample-with.svg

check-diagrams: ## Draw Debian's Faust examples, and click through a diagram in Chromium
	@$(NEED) build test reference browser
	+@$(SUBMAKE) -s
	@$(PYTHON_TOOL) drawings.corpus
	@$(PYTHON_TOOL) drawings.browse
