// How the C reaches outside itself. For a C compiler it includes headers. A JIT has none, so there
// it declares the functions that it may call, and spells out the constants of the standard headers.
#include "compiler/emit/emitter.h"

#include "compiler/base/diagnostic.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#define NAMED(name)                                                                                \
    {                                                                                              \
#name, name                                                                                \
    }

static const struct {
    const char *name;
    double value;
} constants[] = {NAMED(M_E),        NAMED(M_LOG2E),     NAMED(M_LOG10E),    NAMED(M_LN2),
                 NAMED(M_LN10),     NAMED(M_PI),        NAMED(M_PI_2),      NAMED(M_PI_4),
                 NAMED(M_1_PI),     NAMED(M_2_PI),      NAMED(M_SQRT2),     NAMED(M_SQRT1_2),
                 NAMED(M_2_SQRTPI), NAMED(FLT_MIN),     NAMED(FLT_MAX),     NAMED(DBL_MIN),
                 NAMED(DBL_MAX),    NAMED(FLT_EPSILON), NAMED(DBL_EPSILON), NAMED(INT_MIN),
                 NAMED(INT_MAX),    NAMED(INFINITY),    NAMED(NAN),         NAMED(HUGE_VAL)};

static const char freestanding[] = "void *calloc(__SIZE_TYPE__, __SIZE_TYPE__);\n"
                                   "void free(void *);\n"
                                   "void *memcpy(void *, const void *, __SIZE_TYPE__);\n"
                                   "void *memset(void *, int, __SIZE_TYPE__);\n"
                                   "int memcmp(const void *, const void *, __SIZE_TYPE__);\n"
                                   "#define INFINITY (1e308 * 10)\n"
                                   "#define NAN (INFINITY - INFINITY)\n";

static const char *constant_text(struct emitter *emitter, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(constants); i++)
        if (!strcmp(constants[i].name, name))
            return number_literal(emitter, TYPE_WIDE, constants[i].value);
    return NULL;
}

const char *foreign_name(struct emitter *emitter, const struct foreign *foreign)
{
    if (emitter->context->options.jit_has_function)
        return foreign->kind == FOREIGN_FUNCTION ? foreign->name
                                                 : constant_text(emitter, foreign->name);
    // Standard C has these only as macros for any precision.
    if (!strcmp(foreign->name, "isnanf") || !strcmp(foreign->name, "isinff"))
        return context_copy(emitter->context, foreign->name, strlen(foreign->name) - 1);
    return foreign->name;
}

static bool is_new(struct context *context, struct map *seen, const char *name)
{
    void **slot = map_slot(context, seen, name, strlen(name));
    bool was_absent = !*slot;
    *slot = seen;
    return was_absent;
}

static void declare_primitives(struct emitter *emitter, struct map *declared)
{
    bool is_double = emitter->context->options.double_precision;
    const char *type = is_double ? "double" : "float";
    for (int i = 0; i < PRIMITIVE_COUNT; i++) {
        const struct primitive_info *info = &primitives[i];
        bool is_function =
            i == PRIMITIVE_POWER || i == PRIMITIVE_ABS ||
            (info->typing == TYPING_REAL && i != PRIMITIVE_DIVIDE && i != PRIMITIVE_FRACTION);
        if (!is_function)
            continue;
        const char *name = FORMAT(emitter, "%s%s%s", i == PRIMITIVE_ABS ? "f" : "", info->spelling,
                                  is_double ? "" : "f");
        is_new(emitter->context, declared, name);
        line(emitter, "%s %s(%s%s%s);", type, name, type, info->inputs > 1 ? ", " : "",
             info->inputs > 1 ? type : "");
    }
    if (is_new(emitter->context, declared, "fabs"))
        line(emitter, "double fabs(double);");
    if (emitter->context->options.voices && is_new(emitter->context, declared, "pow"))
        line(emitter, "double pow(double, double);");
}

// In libm, a function works on floats if its name is that of another with an f added.
static void declare_function(struct emitter *emitter, const struct signal *call)
{
    const struct foreign *foreign = call->is.foreign;
    size_t length = strlen(foreign->name);
    bool is_single = foreign->name[length - 1] == 'f' &&
                     emitter->context->options.jit_has_function(
                         context_copy(emitter->context, foreign->name, length - 1));
    const char *real = is_single ? "float" : "double";
    struct text list = {.context = emitter->context};
    for (uint32_t i = 0; foreign->parameters[i]; i++)
        text_print(&list, "%s%s", i ? ", " : "", foreign->parameters[i] == 'i' ? "int" : real);
    line(emitter, "%s %s(%s);", foreign->result == 'i' ? "int" : real, foreign->name,
         *foreign->parameters ? text_string(&list) : "void");
}

static void declare_for_jit(struct emitter *emitter)
{
    struct context *context = emitter->context;
    const struct program *program = emitter->schedule->program;
    struct map declared = {0};
    text_add(&emitter->out, freestanding);
    declare_primitives(emitter, &declared);
    for (size_t i = 0; i < program->foreigns.count; i++) {
        const struct signal *use = program->foreigns.items[i];
        const struct foreign *foreign = use->is.foreign;
        bool is_function = foreign->kind == FOREIGN_FUNCTION;
        if (is_function ? !context->options.jit_has_function(foreign->name)
                        : !constant_text(emitter, foreign->name))
            diagnostic_fail(
                context, use->origin,
                "the foreign %s '%s' is not in the C maths library, so the JIT cannot run "
                "this program; compile it to C and link it with %s",
                is_function ? "function" : "value", foreign->name, foreign->header);
        if (is_function && is_new(context, &declared, foreign->name))
            declare_function(emitter, use);
    }
}

static void include(struct emitter *emitter, struct map *included, const char *header,
                    const struct origin *origin)
{
    for (const char *at = header; *at; at++)
        if ((unsigned char)*at < ' ' || strchr("$@\\?", *at))
            diagnostic_fail(emitter->context, origin, "%s cannot be the name of a C header",
                            header);
    if (strcmp(header, "\"\"") != 0 && is_new(emitter->context, included, header))
        line(emitter, "#include %s", header);
}

void write_headers(struct emitter *emitter)
{
    if (emitter->context->options.jit_has_function) {
        declare_for_jit(emitter);
        return;
    }
    static const char *const standard[] = {"<math.h>", "<stdint.h>", "<stdlib.h>", "<string.h>"};
    const struct program *program = emitter->schedule->program;
    struct map included = {0};
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        include(emitter, &included, standard[i], NULL);
    for (size_t i = 0; i < program->foreigns.count; i++)
        include(emitter, &included, program->foreigns.items[i]->is.foreign->header,
                program->foreigns.items[i]->origin);
}
