# The library's reference is generated from its comments. A test fails while the page is stale.
.PHONY: library-docs

library-docs: $(BUILD)/urfaust ## Write docs/library.md from the comments in stdlib/
	$(BUILD)/urfaust doc --markdown >$(BUILD)/library.md
	cp $(BUILD)/library.md docs/library.md

# The example hosts include generated code, which the linter needs too.
$(BUILD)/generated/pluck.h: examples/karplus_strong.dsp $(BUILD)/urfaust
	$(BUILD)/urfaust $< -cn Pluck -o $@

$(BUILD)/tidy/examples/host.c.ok: $(BUILD)/generated/pluck.h

$(BUILD)/generated/piano.h: examples/electric_piano.dsp $(BUILD)/urfaust
	$(BUILD)/urfaust $< --voices 8 -cn Piano -o $@

$(BUILD)/tidy/examples/chord.c.ok: $(BUILD)/generated/piano.h
