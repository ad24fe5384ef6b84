// Usage: race BLOCK still|moving|held CONTENDER...
//
// A contender is a shared object, or jit:FILE.dsp or native:FILE.dsp for a tier of urfaust's JIT.
// Times the contenders in turn, on noise, with denormals flushed, and keeps the best of 25 rounds.
// When moving, every slider goes a step away from its initial value, or back, at each block.
// When held, every button is down.
// Prints a line for each: nanoseconds a frame, the bytes of an instance, the bytes of stack in use,
// and the seconds that it took to open and to compute its first block.
#include "tools/measure/subject.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { RATE = 48000, ROUNDS = 25, NOISE_FRAMES = 1024, STACK_BYTES = 16 << 20, STACK_PAINT = 0xA5 };
#define ROUND_SECONDS 0.002

// The blocks of one pass over the noise. All contenders use the same buffers.
struct track {
    int block, blocks, channels;
    FAUSTFLOAT **inputs; // `channels` pointers for each block.
    FAUSTFLOAT **outputs;
};

struct contender {
    struct subject subject;
    const struct track *track;
    bool moving, moved;
    long passes;
    double best; // Seconds a pass.
    double start_up;
};

static void flush_denormals(void)
{
#if defined __SSE__
    _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined __aarch64__
    __asm__ volatile("mrs x9, fpcr; orr x9, x9, #0x1000000; msr fpcr, x9" ::: "x9");
#endif
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static struct track new_track(int block, int inputs, int outputs)
{
    struct track track = {block, NOISE_FRAMES / block, inputs, NULL, NULL};
    track.inputs = measure_allocate((size_t)track.blocks * inputs, sizeof *track.inputs);
    track.outputs = measure_allocate(outputs, sizeof *track.outputs);
    unsigned long long state = 1;
    for (int channel = 0; channel < inputs; channel++) {
        FAUSTFLOAT *noise = measure_allocate(NOISE_FRAMES, sizeof *noise);
        for (int frame = 0; frame < NOISE_FRAMES; frame++)
            noise[frame] = (FAUSTFLOAT)(measure_random(&state) - 0.5);
        track.inputs[channel] = noise;
        for (int index = 1; index < track.blocks; index++)
            track.inputs[index * inputs + channel] = noise + index * block;
    }
    for (int channel = 0; channel < outputs; channel++)
        track.outputs[channel] = measure_allocate(block, sizeof **track.outputs);
    return track;
}

static void free_track(const struct track *track, int outputs)
{
    for (int channel = 0; channel < track->channels; channel++)
        free(track->inputs[channel]);
    for (int channel = 0; channel < outputs; channel++)
        free(track->outputs[channel]);
    free(track->inputs);
    free(track->outputs);
}

static void move_sliders(struct contender *contender)
{
    struct subject *subject = &contender->subject;
    contender->moved = !contender->moved;
    for (int index = 0; index < subject->control_count; index++) {
        const struct subject_control *control = &subject->controls[index];
        double step = control->initial < control->maximum ? control->step : -control->step;
        if (control->kind == URFAUST_SLIDER || control->kind == URFAUST_ENTRY)
            subject_set(subject, index, control->initial + contender->moved * step);
    }
}

static void hold_buttons(struct subject *subject)
{
    for (int index = 0; index < subject->control_count; index++)
        if (subject->controls[index].kind == URFAUST_BUTTON)
            subject_set(subject, index, 1);
}

static void *run_pass(void *argument)
{
    struct contender *contender = argument;
    const struct track *track = contender->track;
    for (int index = 0; index < track->blocks; index++) {
        if (contender->moving)
            move_sliders(contender);
        contender->subject.compute(contender->subject.instance, track->block,
                                   track->inputs + index * track->channels, track->outputs);
    }
    return NULL;
}

static double seconds_a_pass(struct contender *contender)
{
    double start = now();
    for (long pass = 0; pass < contender->passes; pass++)
        run_pass(contender);
    return (now() - start) / (double)contender->passes;
}

static void *do_nothing(void *argument)
{
    return argument;
}

// Runs the function on a painted stack, and finds how deep the paint is spoilt.
static size_t stack_depth(void *(*function)(void *), void *argument)
{
    unsigned char *stack = aligned_alloc(1 << 16, STACK_BYTES);
    pthread_attr_t attributes;
    pthread_t thread;
    if (!stack || pthread_attr_init(&attributes))
        measure_fail("cannot allocate", "a stack");
    memset(stack, STACK_PAINT, STACK_BYTES);
    if (pthread_attr_setstack(&attributes, stack, STACK_BYTES) ||
        pthread_create(&thread, &attributes, function, argument) || pthread_join(thread, NULL))
        measure_fail("cannot run", "a thread");
    pthread_attr_destroy(&attributes);
    size_t untouched = 0;
    while (stack[untouched] == STACK_PAINT)
        untouched++;
    free(stack);
    return STACK_BYTES - untouched;
}

static void enter(struct contender *contender, const char *name, int block)
{
    struct subject *subject = &contender->subject;
    bool native = !strncmp(name, "native:", 7);
    double start = now();
    if (native || !strncmp(name, "jit:", 4))
        subject_open_jit(subject, strchr(name, ':') + 1, NULL, RATE);
    else
        subject_open_object(subject, name, "mydsp", RATE);
    struct track track = new_track(block, subject->inputs, subject->outputs);
    subject->compute(subject->instance, block, track.inputs, track.outputs);
    contender->start_up = now() - start;
    free_track(&track, subject->outputs);
    if (native)
        subject_go_native(subject);
}

static void race(struct contender *contenders, int count)
{
    for (int index = 0; index < count; index++) {
        contenders[index].passes = RATE / 10 / NOISE_FRAMES;
        seconds_a_pass(&contenders[index]);
        contenders[index].best = seconds_a_pass(&contenders[index]);
        contenders[index].passes = 1 + (long)(ROUND_SECONDS / contenders[index].best);
        contenders[index].best = INFINITY;
    }
    for (int round = 0; round < ROUNDS; round++)
        for (int index = 0; index < count; index++)
            contenders[index].best =
                fmin(contenders[index].best, seconds_a_pass(&contenders[index]));
}

int main(int argc, char **argv)
{
    int block = argc > 3 ? (int)strtol(argv[1], NULL, 10) : 0, count = argc - 3;
    if (block < 1 || block > NOISE_FRAMES)
        measure_fail("usage", "race BLOCK still|moving|held CONTENDER...");
    flush_denormals();
    struct contender *contenders = measure_allocate(count, sizeof *contenders);
    for (int index = 0; index < count; index++)
        enter(&contenders[index], argv[3 + index], block);
    int inputs = contenders->subject.inputs, outputs = contenders->subject.outputs;
    struct track track = new_track(block, inputs, outputs);
    for (int index = 0; index < count; index++) {
        if (contenders[index].subject.inputs != inputs ||
            contenders[index].subject.outputs != outputs)
            measure_fail("the channels differ", argv[3 + index]);
        contenders[index].track = &track;
        contenders[index].moving = !strcmp(argv[2], "moving");
        if (!strcmp(argv[2], "held"))
            hold_buttons(&contenders[index].subject);
    }
    race(contenders, count);
    size_t idle_stack = stack_depth(do_nothing, NULL);
    for (int index = 0; index < count; index++) {
        struct contender *contender = &contenders[index];
        size_t stack = stack_depth(run_pass, contender);
        printf("%.4f %zu %zu %.6f\n", 1e9 * contender->best / (track.blocks * block),
               contender->subject.bytes, stack > idle_stack ? stack - idle_stack : 0,
               contender->start_up);
        subject_close(&contender->subject);
    }
    free_track(&track, outputs);
    free(contenders);
    return 0;
}
