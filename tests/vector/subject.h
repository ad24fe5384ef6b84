// Between the checker, which is built with exact arithmetic, and the vector helpers, which are
// built with the flags under test.
#ifndef TESTS_VECTOR_SUBJECT_H
#define TESTS_VECTOR_SUBJECT_H

#ifdef __cplusplus
extern "C" {
#endif

// The arrays hold the subject's reals, and `count` is a multiple of 16.
struct subject_function {
    const char *name;
    void (*apply)(const void *x, const void *y, void *result, int count);
};

extern const struct subject_function subject_functions[]; // ends with a null name
extern const int subject_is_double;
extern const int subject_is_fast_math;

// The line of the first failed check of the helpers that move or convert values, or 0.
int subject_check_moves(void);

#ifdef __cplusplus
}
#endif
#endif
