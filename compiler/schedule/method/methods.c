#include "compiler/schedule/method/methods.h"

const struct method *const offered_methods[] = {&method_ahead,       &method_scan,    &method_peak,
                                                &method_segments,    &method_shorten, &method_grid,
                                                &method_convolution, &method_domain,  NULL};
