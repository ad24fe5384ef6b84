BUILD ?= build
CFLAGS ?= -O2 -g
FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -Wall -Wextra -Werror -I. -I$(BUILD)/generated -MMD

GENERATED = $(addprefix $(BUILD)/generated/,lexer.c parser.c library.c prelude.c)
COMPILER = $(patsubst %.c,$(BUILD)/%.o,$(wildcard compiler/*.c compiler/*/*.c)) $(GENERATED:.c=.o)
RUNTIME = $(patsubst %.c,$(BUILD)/%.o,$(wildcard runtime/*.c runtime/*/*.c))
CLI = $(patsubst %.c,$(BUILD)/%.o,$(wildcard cli/*.c cli/*/*.c))

$(BUILD)/urfaust: $(CLI) $(RUNTIME) $(COMPILER)
	$(CC) $(CFLAGS) $(LDFLAGS) -no-pie -o $@ $^ -ltcc -lm -ldl -pthread

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	$(CC) $(FLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/generated/parser.c: compiler/syntax/parser.y
	@mkdir -p $(@D)
	bison -Wall -Werror --header=$(@:.c=.h) -o $@ $<

$(BUILD)/generated/lexer.c: compiler/syntax/lexer.re $(BUILD)/generated/parser.c
	re2c -W -Werror --no-generation-date -o $@ $<

$(BUILD)/generated/library.c: $(sort $(wildcard stdlib/*.lib))
	@mkdir -p $(@D)
	tools/embed.sh embedded_library $^ >$@

$(BUILD)/generated/prelude.c: $(sort $(wildcard compiler/emit/prelude/*.h))
	@mkdir -p $(@D)
	tools/embed.sh embedded_prelude $^ >$@

-include $(patsubst %.o,%.d,$(CLI) $(RUNTIME) $(COMPILER))
