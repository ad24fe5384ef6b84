# The library for hosts, the manual page, installing and packaging. The scripts are in packaging/.
PREFIX ?= /usr/local
OBJCOPY ?= objcopy
VERSION = $(shell sed -n 's/^.define URFAUST_VERSION "\(.*\)"/\1/p' compiler/urfaust_compiler.h)
INSTALLABLE = $(BUILD)/urfaust $(BUILD)/liburfaust.a $(BUILD)/urfaust.1
COMMANDS_ONLY = $(foreach folder,instrument live midi,$(BUILD)/runtime/$(folder)/%)
FAUST_HEADERS ?= $(firstword $(wildcard /usr/local/include/faust) /usr/include/faust)

.PHONY: library install uninstall dist deb

library: $(BUILD)/liburfaust.a ## Build liburfaust.a, for hosts

# The program under Faust's name, in a folder of its own. faust2lv2 looks for the headers beside it.
$(BUILD)/urfaust: | $(BUILD)/stand-in
$(BUILD)/stand-in:
	mkdir -p $@/bin $@/include
	ln -s ../../urfaust $@/bin/faust
	ln -s '$(FAUST_HEADERS)' $@/include/faust

# Linking everything into one object, libtcc included, lets us hide every name but the public ones.
$(BUILD)/liburfaust.a: $(COMPILER) $(filter-out $(COMMANDS_ONLY),$(RUNTIME))
	$(CC) -r -nostdlib -o $(@:.a=.o) $^ -l:libtcc.a
	$(OBJCOPY) --wildcard --keep-global-symbol='urfaust_*' $(@:.a=.o)
	rm -f $@
	$(AR) rcs $@ $(@:.a=.o)

$(BUILD)/urfaust.1: packaging/urfaust.1.in packaging/manual.sh $(BUILD)/urfaust
	packaging/manual.sh $(BUILD)/urfaust $< >$@

# The scripts get these through the environment, so that a folder's name may hold any character.
install uninstall deb dist: export PREFIX := $(PREFIX)
install uninstall deb dist: export DESTDIR := $(DESTDIR)
install uninstall deb dist: export BUILD := $(BUILD)
install uninstall deb dist: export VERSION := $(VERSION)
install uninstall deb dist: export FAUST_HEADERS := $(FAUST_HEADERS)

install: $(INSTALLABLE) ## Install under PREFIX (/usr/local), or DESTDIR/PREFIX
	@packaging/install.sh install

uninstall: ## Remove what install put there
	@packaging/install.sh uninstall

dist: ## Pack the source as build/urfaust-VERSION.tar.gz
	@packaging/dist.sh

deb: $(INSTALLABLE) ## Make a Debian package in build/
	@packaging/deb.sh

test-programs: $(INSTALLABLE)
