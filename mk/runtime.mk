# The embedding example includes the public header under its installed name.
$(BUILD)/tidy/examples/embedding/host.c.ok: TIDY_FLAGS += -Iruntime
