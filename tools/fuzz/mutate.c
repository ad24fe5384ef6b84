// Mutations that know a little Faust. Changing bytes at random seldom leaves a valid program, so
// the passes after the parser would see few inputs; these swap numbers, operators and whole
// expressions.
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

size_t LLVMFuzzerMutate(uint8_t *data, size_t length, size_t capacity);

struct span {
    const uint8_t *start;
    size_t length; // 0 if nothing was found.
};

static const char *const numbers[] = {"0",
                                      "1",
                                      "2",
                                      "3",
                                      "7",
                                      "8",
                                      "16",
                                      "33",
                                      "256",
                                      "65536",
                                      "0.0",
                                      "0.5",
                                      "1.0",
                                      "(-1)",
                                      "2147483647",
                                      "2147483648",
                                      "1e38",
                                      "1e308",
                                      "1e-320",
                                      "(0-7)",
                                      "_",
                                      "i",
                                      "(1-1')",
                                      "(int(_))",
                                      "button(\"b\")",
                                      "hslider(\"s\",1,0,99,1)"};
static const char *const operators[] = {"+", "-", "*", "/",  "%",  "^", "@",  "&",  "|",
                                        "<", ":", ",", "<:", ":>", "~", "<<", ">>", "=="};
static const char *const domains[] = {"ondemand", "upsampling", "downsampling"};

static struct span word(const char *const *words, size_t count, unsigned *seed)
{
    const char *text = words[rand_r(seed) % count];
    return (struct span){(const uint8_t *)text, strlen(text)};
}

// The first run of these characters after a random place.
static struct span find_run(const uint8_t *data, size_t length, const char *characters,
                            unsigned *seed)
{
    size_t start = length ? rand_r(seed) % length : 0;
    while (start < length &&
           (!strchr(characters, data[start]) || (start && isalpha(data[start - 1]))))
        start++;
    size_t end = start;
    while (end < length && strchr(characters, data[end]))
        end++;
    return (struct span){data + start, end - start};
}

static struct span find_parentheses(const uint8_t *data, size_t length, unsigned *seed)
{
    struct span span = find_run(data, length, "(", seed);
    int depth = 0;
    for (const uint8_t *at = span.start; at < data + length; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0)
            return (struct span){span.start, at + 1 - span.start};
    }
    return (struct span){data, 0};
}

// Writes `data` to `out` with `new` in place of `old`. Returns its length, or 0 if it cannot.
static size_t splice(uint8_t *out, size_t capacity, struct span data, struct span old,
                     struct span new)
{
    size_t before = old.start - data.start, length = data.length - old.length + new.length;
    uint8_t *copy = old.length && new.length &&length <= capacity ? malloc(length) : NULL;
    if (!copy)
        return 0;
    memcpy(copy, data.start, before);
    memcpy(copy + before, new.start, new.length);
    memcpy(copy + before + new.length, old.start + old.length, length - before - new.length);
    memcpy(out, copy, length);
    free(copy);
    return length;
}

// The same diagram in a clock domain that has been given its clock.
static struct span in_domain(char *text, size_t capacity, struct span diagram, unsigned *seed)
{
    const uint8_t *kind = word(domains, COUNT(domains), seed).start,
                  *clock = word(numbers, COUNT(numbers), seed).start;
    int length =
        snprintf(text, capacity, "(%s(%.*s)(%s))", kind, (int)diagram.length, diagram.start, clock);
    return (struct span){(const uint8_t *)text, (size_t)length < capacity ? length : 0};
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t length, size_t capacity, unsigned seed)
{
    char text[1024];
    struct span old = {data, 0}, new = old;
    switch (rand_r(&seed) % 6) {
    case 0:
        old = find_run(data, length, "0123456789.", &seed);
        new = word(numbers, COUNT(numbers), &seed);
        break;
    case 1:
        old = find_run(data, length, "+-*/%^@&|<>:~", &seed);
        new = word(operators, COUNT(operators), &seed);
        break;
    case 2:
        old = find_parentheses(data, length, &seed);
        new = find_parentheses(data, length, &seed);
        break;
    case 3:
        old = find_parentheses(data, length, &seed);
        new = in_domain(text, sizeof text, old, &seed);
        break;
    default: break;
    }
    size_t changed = splice(data, capacity, (struct span){data, length}, old, new);
    return changed ? changed : LLVMFuzzerMutate(data, length, capacity);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t length, const uint8_t *other,
                                 size_t other_length, uint8_t *out, size_t capacity, unsigned seed)
{
    struct span old = find_parentheses(data, length, &seed);
    return splice(out, capacity, (struct span){data, length}, old,
                  find_parentheses(other, other_length, &seed));
}
