// The constants through which newer releases of libtcc negate are there for code in the JIT.
#include <libtcc.h>
#include <math.h>
#include <string.h>

#include "runtime/program.h"
#include "tests/check.h"

int main(void)
{
    static const char source[] = "process = 0;";
    static const char probe[] = "extern float __mzerosf; extern double __mzerodf;\n"
                                "double zero(int wide) { return wide ? __mzerodf : __mzerosf; }\n";
    urfaust_program *program = urfaust_program_new("a.dsp", source, strlen(source), NULL);
    CHECK(!urfaust_program_error(program));
    char *c = malloc(strlen(program->c) + sizeof probe);
    CHECK(c != NULL);
    stpcpy(stpcpy(c, program->c), probe);

    struct code code;
    struct problem problem;
    struct instant *instant = instant_build(c, &code, &problem);
    CHECK(instant != NULL);
    double (*zero)(int) = (double (*)(int))tcc_get_symbol((TCCState *)instant, "zero");
    for (int wide = 0; wide < 2; wide++)
        CHECK(zero(wide) == 0 && signbit(zero(wide)));

    instant_free(instant);
    free(c);
    urfaust_program_free(program);
    return 0;
}
