// Replays what libFuzzer has found through its own target, which aborts on a fault.
#include "tests/check.h"

#include "tools/fuzz/compiler.c" // NOLINT(bugprone-suspicious-include)

#include <glob.h>
#include <unistd.h>

int main(void)
{
    const char *root = getenv("URFAUST_ROOT");
    glob_t finds;
    CHECK(root && chdir(root) == 0);
    CHECK(glob("tests/fuzz/finds/*", 0, NULL, &finds) == 0);
    for (size_t index = 0; index < finds.gl_pathc; index++) {
        static uint8_t data[1 << 16];
        FILE *file = fopen(finds.gl_pathv[index], "rb");
        CHECK(file);
        size_t length = fread(data, 1, sizeof data, file);
        CHECK(feof(file) && fclose(file) == 0);
        fprintf(stderr, "%s\n", finds.gl_pathv[index]);
        LLVMFuzzerTestOneInput(data, length);
    }
    globfree(&finds);
    return 0;
}
