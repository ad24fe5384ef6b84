// The terminal through ncurses, which is opened on first use: see screen.h.
#include "cli/play/screen.h"

#define NCURSES_NOMACROS
#include <curses.h>
#include <dlfcn.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "cli/memory.h"
#include "runtime/base/shared_library.h"

// clang-format off
#define FUNCTIONS(X) \
    X(newterm) X(endwin) X(delscreen) X(cbreak) X(noecho) X(curs_set) \
    X(keypad) X(nodelay) X(set_escdelay) X(wgetch) X(werase) X(wmove) X(wattrset) X(waddnstr) \
    X(wrefresh) X(getmaxx) X(getmaxy)
// clang-format on

enum { ESCAPE_MILLISECONDS = 25 };

struct screen {
    struct {
        FUNCTIONS(SHARED_FIELD)
    } curses;
    SCREEN *terminal;
    WINDOW *window;
};

static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
enum { CRASH_COUNT = sizeof crashes / sizeof *crashes };

static int (*leave_curses)(void);
static struct sigaction before_crash[CRASH_COUNT];

static void release_crashes(void)
{
    for (int i = 0; i < CRASH_COUNT; i++)
        sigaction(crashes[i], &before_crash[i], NULL);
}

// endwin() is not promised to be safe here, but the process has nothing more to lose.
static void on_crash(int number)
{
    release_crashes();
    leave_curses();
    raise(number);
}

static void catch_crashes(const struct screen *screen)
{
    leave_curses = screen->curses.endwin;
    for (int i = 0; i < CRASH_COUNT; i++)
        sigaction(crashes[i], &(struct sigaction){.sa_handler = on_crash}, &before_crash[i]);
}

bool screen_is_available(void)
{
    const char *kind = getenv("TERM");
    return isatty(STDOUT_FILENO) && tcgetpgrp(STDIN_FILENO) == getpgrp() && kind && *kind &&
           strcmp(kind, "dumb") != 0;
}

static bool start(struct screen *screen, struct problem *problem)
{
    void *library =
        shared_library_open("libncursesw.so.6", FUNCTIONS(SHARED_NAME), &screen->curses, problem);
    if (!library)
        return false;
    setlocale(LC_CTYPE, "");
    screen->terminal = screen->curses.newterm(NULL, stdout, stdin);
    if (!screen->terminal)
        return problem_set(problem, "the terminal `%s` is unknown", getenv("TERM"));
    screen->window = *(WINDOW **)memory_checked(dlsym(library, "stdscr"));
    catch_crashes(screen);
    screen->curses.cbreak();
    screen->curses.noecho();
    screen->curses.curs_set(0);
    screen->curses.keypad(screen->window, true);
    screen->curses.nodelay(screen->window, true);
    screen->curses.set_escdelay(ESCAPE_MILLISECONDS);
    return true;
}

struct screen *screen_open(struct problem *problem)
{
    struct screen *screen = memory_checked(calloc(1, sizeof *screen));
    if (start(screen, problem))
        return screen;
    free(screen);
    return NULL;
}

void screen_close(struct screen *screen)
{
    if (!screen)
        return;
    release_crashes();
    screen->curses.endwin();
    screen->curses.delscreen(screen->terminal);
    free(screen);
}

int screen_key(struct screen *screen)
{
    int key = screen->curses.wgetch(screen->window);
    switch (key) {
    case ERR: return NO_KEY;
    case KEY_UP: return UP_KEY;
    case KEY_DOWN: return DOWN_KEY;
    case KEY_LEFT: return LEFT_KEY;
    case KEY_RIGHT: return RIGHT_KEY;
    case KEY_SLEFT: return SHIFT_LEFT_KEY;
    case KEY_SRIGHT: return SHIFT_RIGHT_KEY;
    case KEY_PPAGE: return PAGE_UP_KEY;
    case KEY_NPAGE: return PAGE_DOWN_KEY;
    case KEY_HOME: return HOME_KEY;
    case KEY_END: return END_KEY;
    case KEY_ENTER: return '\n';
    case KEY_BACKSPACE:
    case KEY_DC:
    case '\b':
    case 0x7f: return ERASE_KEY;
    default: return key < 0x80 ? key : OTHER_KEY;
    }
}

void screen_begin(struct screen *screen, int *rows, int *columns)
{
    screen->curses.werase(screen->window);
    *rows = screen->curses.getmaxy(screen->window);
    *columns = screen->curses.getmaxx(screen->window);
}

// Writes the character at `*text` if it fits in `room`, and passes it. Returns the columns used.
static int write_character(struct screen *screen, const char **text, int room)
{
    wchar_t character = 0;
    size_t bytes = mbrtowc(&character, *text, strnlen(*text, MB_CUR_MAX), &(mbstate_t){0});
    bool valid = bytes <= MB_CUR_MAX;
    int columns = valid ? wcwidth(character) : -1;
    bool shown = columns >= 0 && columns <= room;
    const char *stand_in = **text == '\t' || columns > room ? " " : "?";
    screen->curses.waddnstr(screen->window, shown ? *text : stand_in, shown ? (int)bytes : 1);
    *text += valid ? bytes : 1;
    return shown ? columns : 1;
}

void screen_write(struct screen *screen, int row, int column, int width, enum style style,
                  const char *text)
{
    static const int attributes[] = {
        [STYLE_PLAIN] = A_NORMAL, [STYLE_BOLD] = A_BOLD, [STYLE_REVERSED] = A_REVERSE};
    int room = screen->curses.getmaxx(screen->window) - column;
    if (width < room)
        room = width;
    if (screen->curses.wmove(screen->window, row, column) == ERR)
        return;
    screen->curses.wattrset(screen->window, attributes[style]);
    while (room > 0 && *text && *text != '\n')
        room -= write_character(screen, &text, room);
    for (; room > 0; room--)
        screen->curses.waddnstr(screen->window, " ", 1);
}

void screen_show(struct screen *screen)
{
    screen->curses.wrefresh(screen->window);
}
