// Two threads compile thousands of programs at once, half of which fail, each at another stage.
// Every result must be right, and nothing may leak: under the sanitizers they check that, and
// otherwise the allocator's own count does.
#include <dirent.h>
#include <malloc.h>
#include <pthread.h>
#include <string.h>

#include "runtime/urfaust.h"
#include "tests/check.h"

#ifdef __SANITIZE_ADDRESS__
enum { COMPILATIONS = 1000 }; // The sanitizer sees a single lost byte.
#else
enum { COMPILATIONS = 10000 };
#endif
enum { THREADS = 2, WARMING_UP = 40 };

static const char *const sound[] = {
    "process = +(%d) ~ _;",
    "process = hslider(\"x\", %d, 0, 100000, 1) : max ~ @(100);",
    "f(0) = 0; f(n) = n; process = rdtable(4, f(%d), +(1) ~ _);",
};

static const char *const broken[] = {
    "process = %d +;",
    "process = \"%d",
    "process = nothing(%d);",
    "process = %d, 1 : sin;",
    "a = a + %d; process = a;",
    "import(\"no such file %d\"); process = 1;",
    "process = @(+(%d.5) ~ _);",
    "process = ffunction(float unknown%d(float), <math.h>, \"\");",
    "process = 0, 0 : soundfile(\"no such sound %d\", 1);",
};

static void compile_one(int number, bool fails)
{
    char source[200];
    snprintf(source, sizeof source,
             fails ? broken[number % (sizeof broken / sizeof *broken)]
                   : sound[number % (sizeof sound / sizeof *sound)],
             number);
    urfaust_program *program = urfaust_program_new("test.dsp", source, strlen(source), NULL);
    urfaust_instance *instance = urfaust_instance_new(program, 48000);
    CHECK(fails ? !instance && strstr(urfaust_program_error(program), "error") : instance != NULL);
    float sample = -1;
    if (instance)
        urfaust_compute(instance, 1, NULL, (float *[]){&sample});
    CHECK(fails || sample == number);
    urfaust_instance_free(instance);
    urfaust_program_free(program);
}

struct share {
    int first, pairs;
};

static void *compile_share(void *context)
{
    const struct share *share = context;
    for (int number = share->first; number < share->first + share->pairs; number++) {
        compile_one(number, false);
        compile_one(number, true);
    }
    return NULL;
}

static void compile_in_threads(int count)
{
    pthread_t threads[THREADS];
    struct share shares[THREADS];
    for (int i = 0; i < THREADS; i++) {
        shares[i] = (struct share){1 + i * count, count / THREADS / 2};
        CHECK(pthread_create(&threads[i], NULL, compile_share, &shares[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
}

static size_t bytes_in_use(void)
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static int open_files(void)
{
    int count = 0;
    DIR *folder = opendir("/proc/self/fd");
    while (folder && readdir(folder))
        count++;
    CHECK(folder && closedir(folder) == 0);
    return count;
}

int main(void)
{
    compile_in_threads(WARMING_UP);
    int files = open_files();
    size_t bytes = bytes_in_use();
    compile_in_threads(COMPILATIONS);
    // The smallest block, lost by the rarest kind of program here, would come to 17,000 bytes.
    CHECK(bytes_in_use() < bytes + 8000);
    CHECK(open_files() == files);
    return 0;
}
