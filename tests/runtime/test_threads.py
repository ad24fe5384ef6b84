"""The promises about threads: what the audio thread may do, and freedom from data races."""

import os
import platform

from support import BUILD, ROOT, SANITIZERS, Skip, build_c, each, run, write

HERE = ROOT / "tests" / "runtime"
FLAGS = ["-std=c11", "-D_DEFAULT_SOURCE", "-D_XOPEN_SOURCE=700", f"-I{ROOT}"]
PRODUCT = ["-no-pie", BUILD / "tests" / "product.a", "-ltcc", "-ldl", "-pthread"]
TRAPS = [] if SANITIZERS else ["-DTRAPS", HERE / "traps.c"]  # The sanitizers have their own malloc.


def test_the_audio_thread_does_not_allocate_lock_or_wait():
    run(build_c("handover", *FLAGS, HERE / "handover.c", *TRAPS, *PRODUCT))


@each([("strdup", 'free(strdup("a"))', "malloc"), ("lock", "pthread_mutex_lock(&lock)", "pthread_mutex_lock")])
def test_the_traps_work(case):
    if SANITIZERS:
        raise Skip("the traps are not built under the sanitizers")
    headers = "".join(f"#include <{name}.h>\n" for name in ("pthread", "stdlib", "string", "tests/runtime/traps"))
    source = write("a.c", headers + f"pthread_mutex_t lock; int main(void) {{ traps_arm(true); {case[1]}; }}")
    assert case[2] in run(build_c("a", *FLAGS, "-fno-builtin", source, *TRAPS), status=1).stderr


def test_thread_sanitizer_finds_no_race():
    if SANITIZERS:
        raise Skip("ThreadSanitizer cannot join the other sanitizers")
    shared_between_threads = ["live/deck", "live/engine", "live/feed", "live/limiter", "live/ring", "base/buffers"]
    shared_between_threads += ["instrument/instrument", "instrument/keys", "instrument/score", "instrument/voices"]
    shared_between_threads += ["instance", "program", "jit/native", "jit/code"]
    sources = [ROOT / "runtime" / f"{name}.c" for name in shared_between_threads]
    program = build_c("handover", *FLAGS, "-g", "-fsanitize=thread", HERE / "handover.c", *sources, *PRODUCT)
    # It cannot cope with the wide address randomisation of newer kernels, where that can be turned off.
    fixed = ["setarch", platform.machine(), "-R"]
    prefix = fixed if run(*fixed, "true", status=None).returncode == 0 else []
    run(*prefix, program, env={**os.environ, "TSAN_OPTIONS": "halt_on_error=1"})
