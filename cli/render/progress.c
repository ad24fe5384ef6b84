// A line of progress: see progress.h.
#include "cli/render/progress.h"

#include <stdio.h>

#include "runtime/base/clock.h"

#define FIRST_SECONDS 0.4
#define REDRAW_SECONDS 0.1

enum { LINE_WIDTH = 70 };

struct progress progress_start(bool wanted)
{
    double now = clock_now();
    return (struct progress){.wanted = wanted, .started = now, .next = now + FIRST_SECONDS};
}

void progress_update(struct progress *progress, double done, double total)
{
    double now = progress->wanted ? clock_now() : 0;
    if (now < progress->next)
        return;
    progress->next = now + REDRAW_SECONDS;
    progress->shown = true;
    char line[LINE_WIDTH + 1];
    if (done > 0 && done <= total)
        snprintf(line, sizeof line, "rendering: %3.0f%%, %.0f of %.0f s, about %.0f s left",
                 100 * done / total, done, total,
                 (now - progress->started) * (total - done) / done);
    else
        snprintf(line, sizeof line, "rendering: %.0f s", done);
    // The cursor goes back to the start, so that a message overwrites the line.
    fprintf(stderr, "%-*s\r", LINE_WIDTH, line);
}

void progress_end(struct progress *progress)
{
    if (progress->shown)
        fprintf(stderr, "%*s\r", LINE_WIDTH, "");
    progress->shown = false;
}
