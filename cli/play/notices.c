// What `play` has to tell while it plays: see notices.h.
#include "cli/play/notices.h"

#include <stdlib.h>

#include "cli/perform/request.h"
#include "cli/terminal.h"
#include "runtime/base/clock.h"

// Takes over `text`.
static void tell(struct notices *notices, bool is_warning, char *text)
{
    if (!notices->for_panel && is_warning)
        terminal_warning("%s", text);
    else if (!notices->for_panel)
        terminal_note("%s", text);
    free(notices->latest);
    notices->latest = text;
    notices->latest_time = clock_now();
}

void notices_note(struct notices *notices, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    tell(notices, false, memory_vformat(format, values));
    va_end(values);
}

void notices_warn(struct notices *notices, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    tell(notices, true, memory_vformat(format, values));
    va_end(values);
}

void notices_report(struct notices *notices, const struct patch *patch)
{
    if (!notices->for_panel) {
        request_report(patch, stderr);
        return;
    }
    free(notices->errors);
    size_t length = 0;
    FILE *stream = memory_checked(open_memstream(&notices->errors, &length));
    request_report(patch, stream);
    fclose(stream);
}

void notices_free(struct notices *notices)
{
    free(notices->errors);
    free(notices->latest);
}
