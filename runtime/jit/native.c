// The native tier: see native.h. The compiler is started directly, never through a shell, and all
// its files, its own temporaries too, lie in one folder that only the user can enter.
#include "runtime/jit/native.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runtime/base/scratch.h"

#include "runtime/base/clock.h"

extern char **environ;

struct path {
    char text[PATH_MAX + 32];
};

static struct path in_folder(const struct native *native, const char *name)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/%s", native->folder, name);
    return path;
}

static bool make_folder(struct native *native)
{
    const char *parent = scratch_folder();
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/urfaust-XXXXXX", parent);
    if (!mkdtemp(path))
        return problem_set(&native->problem, "cannot make a folder in %s: %s", parent,
                           strerror(errno));
    native->folder = strdup(path);
    if (!native->folder)
        rmdir(path);
    return native->folder || problem_no_memory(&native->problem);
}

static void empty_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
}

static void remove_folder(struct native *native)
{
    // A helper of the compiler that is just being killed may still add a file.
    for (int tries = 0; native->folder && tries < 10; tries++) {
        empty_folder(native->folder);
        if (rmdir(native->folder) == 0 || errno != ENOTEMPTY)
            break;
        clock_pause(0.002);
    }
    free(native->folder);
    native->folder = NULL;
}

static bool write_source(struct native *native, const char *c)
{
    struct path path = in_folder(native, "dsp.c");
    FILE *file = fopen(path.text, "we");
    bool written = file && fputs(c, file) >= 0;
    if (file && fclose(file) != 0)
        written = false;
    return written ||
           problem_set(&native->problem, "cannot write %s: %s", path.text, strerror(errno));
}

// The process's environment with `setting` in the place of its TMPDIR. The caller frees the array.
static char **environment_with(char *setting)
{
    size_t count = 0;
    while (environ && environ[count])
        count++;
    char **copy = calloc(count + 2, sizeof *copy);
    if (!copy)
        return NULL;
    char **next = copy;
    *next++ = setting;
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], "TMPDIR=", strlen("TMPDIR=")) != 0)
            *next++ = environ[i];
    return copy;
}

// Returns 0 or an errno value. A group of its own lets us end the compiler with its helpers.
static int spawn(struct native *native, char *const *words, char *const *environment)
{
    struct path log = in_folder(native, "log");
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.text, O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int error = posix_spawnp(&native->child, words[0], &files, &attributes, words, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

// Not -ffast-math: it would assume away NaN and infinity, which users are warned about, and would
// link code that changes the host's floating-point mode.
static int spawn_compiler(struct native *native, const char *compiler)
{
    struct path source = in_folder(native, "dsp.c"), object = in_folder(native, "dsp.so"), setting;
    snprintf(setting.text, sizeof setting.text, "TMPDIR=%s", native->folder);
    // clang-format off
    char *words[] = {
        (char *)compiler, "-O3",
#if defined(__x86_64__)
        "-march=native",
#endif
        "-fno-math-errno", "-fno-trapping-math", "-ffp-contract=fast",
        "-w", "-pipe", "-fPIC", "-shared", "-Wl,-z,now,-Bsymbolic",
        "-o", object.text, source.text, "-lm", NULL};
    // clang-format on
    char **environment = environment_with(setting.text);
    int error = environment ? spawn(native, words, environment) : ENOMEM;
    free(environment);
    native->compiler = compiler;
    return error;
}

static bool start_compiler(struct native *native)
{
    static const char *const usual[] = {"cc", "gcc", "clang", NULL};
    const char *chosen[] = {getenv("URFAUST_CC"), NULL};
    const char *const *compilers = chosen[0] && *chosen[0] ? chosen : usual;
    int error = ENOENT;
    for (size_t i = 0; compilers[i] && error == ENOENT; i++)
        error = spawn_compiler(native, compilers[i]);
    if (error == ENOENT && compilers == usual)
        return problem_set(&native->problem, "no C compiler (cc, gcc or clang) was found");
    return !error ||
           problem_set(&native->problem, "cannot run %s: %s", native->compiler, strerror(error));
}

void native_start(struct native *native, const char *c)
{
    if (native->state != URFAUST_NATIVE_UNASKED)
        return;
    bool started = make_folder(native) && write_source(native, c) && start_compiler(native);
    native->state = started ? URFAUST_NATIVE_BUILDING : URFAUST_NATIVE_FAILED;
    if (!started)
        remove_folder(native);
}

static bool explain_failure(struct native *native)
{
    char line[512] = "it gave no reason";
    FILE *log = fopen(in_folder(native, "log").text, "re");
    while (log && fgets(line, sizeof line, log) && !strstr(line, "error"))
        continue;
    if (log)
        fclose(log);
    line[strcspn(line, "\n")] = '\0';
    return problem_set(&native->problem, "%s failed: %s", native->compiler, line);
}

static bool load(struct native *native)
{
    native->module = dlopen(in_folder(native, "dsp.so").text, RTLD_NOW | RTLD_LOCAL);
    if (!native->module)
        return problem_set(&native->problem, "cannot load the native code: %s", dlerror());
    return code_bind(&native->code, dlsym, native->module, &native->problem);
}

// False while the child runs. A host that collects all children itself leaves `status` alone.
static bool reap(pid_t child, bool wait, int *status)
{
    pid_t ended = -1;
    do
        ended = waitpid(child, status, wait ? 0 : WNOHANG);
    while (ended < 0 && errno == EINTR);
    return ended != 0;
}

void native_poll(struct native *native, bool wait)
{
    int status = 0;
    if (native->state != URFAUST_NATIVE_BUILDING || !reap(native->child, wait, &status))
        return;
    bool loaded = status == 0 ? load(native) : explain_failure(native);
    native->state = loaded ? URFAUST_NATIVE_RUNNING : URFAUST_NATIVE_FAILED;
    remove_folder(native);
}

void native_free(struct native *native)
{
    if (native->state == URFAUST_NATIVE_BUILDING) {
        int status = 0;
        kill(-native->child, SIGKILL);
        reap(native->child, true, &status);
        remove_folder(native);
    }
    if (native->module)
        dlclose(native->module);
}
