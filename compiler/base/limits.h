// What the compiler refuses, so that no input can exhaust the machine.
#ifndef URFAUST_BASE_LIMITS_H
#define URFAUST_BASE_LIMITS_H

enum {
    MEGABYTE = 1 << 20,
    LIMIT_SOURCE_BYTES = 16 * MEGABYTE,     // One file.
    LIMIT_STACK_BYTES = 192 * MEGABYTE,     // Bounds nesting and the depth of evaluation.
    LIMIT_EXPANSION_BYTES = 320 * MEGABYTE, // Until there is a signal graph: runaways end soon.
    LIMIT_ARENA_BYTES = 768 * MEGABYTE,
    LIMIT_STEPS = 60 * 1000 * 1000,
    LIMIT_CALL_DEPTH = 120 * 1000, // Function calls in progress.
    LIMIT_BOXES = 1200 * 1000,
    LIMIT_ITERATIONS = 1000 * 1000,      // Of one par, seq, sum or prod.
    LIMIT_CHANNELS = 1000 * 1000,        // Inputs or outputs of any diagram.
    LIMIT_CELLS = 1 << 27,               // Samples in one delay line or table.
    LIMIT_STATE_BYTES = 1536 * MEGABYTE, // All delay lines and tables together.
    LIMIT_CLOCK_STEPS = 1 << 16,         // Of a domain in one frame, nested factors multiplied.
    LIMIT_VOICES = 256,
    LIMIT_SOUNDFILE_CHANNELS = 1024,
    LIMIT_SYNTAX_ERRORS = 10,
    LIMIT_WARNINGS = 20
};

#endif
