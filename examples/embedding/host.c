// A host that compiles Faust source from a string, lists and sets its controls, and computes.
// Build it with: cc host.c $(pkg-config --cflags --libs urfaust)
#include <stdio.h>
#include <string.h>
#include <urfaust.h>

int main(void)
{
    const char *source = "process = + ~ *(hslider(\"feedback\", 0, 0, 1, 0.01));";
    urfaust_program *program = urfaust_program_new("echo.dsp", source, strlen(source), NULL);
    urfaust_instance *instance = urfaust_instance_new(program, 48000);
    if (!instance) {
        const char *error = urfaust_program_error(program);
        fputs(error ? error : "out of memory\n", stderr);
        urfaust_program_free(program);
        return 1;
    }
    for (int i = 0; i < urfaust_control_count(program); i++)
        puts(urfaust_control_at(program, i)->path);
    urfaust_set(instance, urfaust_control_find(program, "feedback"), 0.5);

    float samples[4] = {1, 0, 0, 0}, *channels[] = {samples};
    urfaust_compute(instance, 4, channels, channels);
    printf("%g %g %g %g\n", samples[0], samples[1], samples[2], samples[3]);

    urfaust_instance_free(instance);
    urfaust_program_free(program);
}
