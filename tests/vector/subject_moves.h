// Checks the helpers that move and convert values. It follows the prelude in one translation unit.
#include "tests/vector/subject.h"

// The counter is volatile because unrolled checks are slow to compile.
#define EXPECT_LANES(vector, expected)                                                             \
    do {                                                                                           \
        __typeof__(vector) got = vector;                                                           \
        for (volatile int k = 0; k < URF_WIDTH; k = k + 1)                                         \
            if (got[k] != (expected))                                                              \
                return __LINE__;                                                                   \
    } while (0)

enum { STRIDE = 51, ROWS = 32, CELLS = STRIDE * ROWS + 1, LOWEST_INT = -2147483647 - 1 };

// Each cell holds its own index, which the compiler cannot know.
static urf_real reals[CELLS];
static int ints[CELLS];
static FAUSTFLOAT samples[CELLS];

URF_OUTLINE void fill(void)
{
    for (volatile int at = 0; at < CELLS; at = at + 1) {
        ints[at] = at;
        reals[at] = (urf_real)at;
        samples[at] = (FAUSTFLOAT)at;
    }
}

static int check_memory(void)
{
    fill();
    urf_vstore(reals + 1, urf_vkeep(urf_vinput(samples + 33)));
    urf_vstorei(ints + 1, urf_vloadi(ints + 33));
    urf_voutput(samples + 1, urf_vload(reals + 33));
    for (int at = 0; at < 20; at++) {
        int expected = at >= 1 && at <= URF_WIDTH ? at + 32 : at;
        if (reals[at] != expected || ints[at] != expected || samples[at] != expected)
            return __LINE__;
    }
    urf_vint index = 40 - 7 * urf_vramp() + ints[0];
    EXPECT_LANES(urf_vgather(reals + 100, index), 140 - 7 * k);
    EXPECT_LANES(urf_vgatheri(ints + 100, index), 140 - 7 * k);
    return 0;
}

#define EXPECT_LOOKUP(count)                                                                       \
    EXPECT_LANES(urf_vlookup(reals + 3, count, index % (count)), 3 + (first + 7 * k) % (count));   \
    EXPECT_LANES(urf_vlookupi(ints + 3, count, index % (count)), 3 + (first + 7 * k) % (count))

static int check_lookup(void)
{
    fill();
    for (int first = 0; first <= 4 * URF_WIDTH; first++) {
        urf_vint index = first + 7 * urf_vloadi(ints);
        EXPECT_LOOKUP(3);
        EXPECT_LOOKUP(URF_WIDTH + 1);
        EXPECT_LOOKUP(4 * URF_WIDTH);
        EXPECT_LOOKUP(4 * URF_WIDTH + 1);
    }
    return 0;
}

// Every two lanes share an index.
static int check_scatter(void)
{
    fill();
    urf_vint index = -(urf_vloadi(ints) >> 1);
    urf_vscatter(reals + 30, index, urf_vload(reals + 100));
    urf_vscatteri(ints + 30, index, urf_vloadi(ints + 100));
    for (int at = 0; at < 50; at++) {
        int expected = at <= 30 && at > 30 - URF_WIDTH / 2 ? 101 + 2 * (30 - at) : at;
        if (reals[at] != expected || ints[at] != expected)
            return __LINE__;
    }
    return 0;
}

#define EXPECT_SHIFT(by)                                                                           \
    EXPECT_LANES(urf_vpast(a, b, (by) % (URF_WIDTH + 1)),                                          \
                 10 + URF_WIDTH + k - (by) % (URF_WIDTH + 1));                                     \
    EXPECT_LANES(urf_vpasti(i, j, (by) % (URF_WIDTH + 1)),                                         \
                 10 + URF_WIDTH + k - (by) % (URF_WIDTH + 1));                                     \
    EXPECT_LANES(urf_vlater(a, by), k < (by) ? 0 : 10 + k - (by));                                 \
    EXPECT_LANES(urf_vlateri(i, by), k < (by) ? 0 : 10 + k - (by))

static int check_shifts(void)
{
    fill();
    urf_vreal a = urf_vload(reals + 10), b = urf_vload(reals + 10 + URF_WIDTH);
    urf_vint i = urf_vloadi(ints + 10), j = urf_vloadi(ints + 10 + URF_WIDTH);
    EXPECT_SHIFT(0);
    EXPECT_SHIFT(1);
    EXPECT_SHIFT(2);
    EXPECT_SHIFT(3);
    EXPECT_SHIFT(URF_WIDTH - 1);
    EXPECT_SHIFT(URF_WIDTH);
    EXPECT_SHIFT(URF_WIDTH * 3 / 2 + 1);
    return 0;
}

static int check_reductions(void)
{
    fill();
    const urf_vint ramp = urf_vloadi(ints);
    for (int lane = 0; lane <= URF_WIDTH; lane++)
        if (urf_vany(ramp == lane) != (lane < URF_WIDTH) ||
            urf_vall(ramp != lane) != (lane == URF_WIDTH))
            return __LINE__;
    return 0;
}

static int check_lanes(void)
{
    fill();
    urf_vreal a = urf_vload(reals + 10), b = urf_vload(reals + 10 + URF_WIDTH);
    urf_vint i = urf_vloadi(ints + 10), j = urf_vloadi(ints + 10 + URF_WIDTH);
    EXPECT_LANES(urf_splat(reals[5]), 5);
    EXPECT_LANES(urf_splati(ints[5]), 5);
    EXPECT_LANES(urf_vblend((i & 1) == 1, a, b), 10 + k + (k % 2 ? 0 : URF_WIDTH));
    EXPECT_LANES(urf_vblendi((i & 1) == 1, i, j), 10 + k + (k % 2 ? 0 : URF_WIDTH));
    EXPECT_LANES(urf_vlane(a, URF_WIDTH - 1), 9 + URF_WIDTH);
    EXPECT_LANES(urf_vlanei(i, URF_WIDTH - 1), 9 + URF_WIDTH);
    for (int lane = 0; lane < URF_WIDTH; lane++) {
        EXPECT_LANES(urf_vlane(a, lane), 10 + lane);
        EXPECT_LANES(urf_vlanei(i, lane), 10 + lane);
    }
    return 0;
}

static int check_ints(void)
{
    fill();
    urf_vint i = urf_vloadi(ints) - 1, lowest = urf_splati(LOWEST_INT + ints[0]);
    EXPECT_LANES(urf_vabsi(i), k ? k - 1 : 1);
    EXPECT_LANES(urf_vabsi(lowest), LOWEST_INT);
    EXPECT_LANES(urf_vmini(i, -i), k ? 1 - k : -1);
    EXPECT_LANES(urf_vmaxi(i, -i), k ? k - 1 : 1);
    EXPECT_LANES(urf_vmini(i, lowest), LOWEST_INT);
    EXPECT_LANES(urf_vmaxi(lowest, i), k - 1);
    EXPECT_LANES(urf_vfloat(lowest), -2147483648.0);
    EXPECT_LANES(urf_vtrunc(urf_splat(3e9f)), LOWEST_INT);
    return 0;
}

// Rows in reverse order go into a tile and come back out, one cell further on.
static int check_transpose(int lanes, int frames)
{
    enum { PADDED = (ROWS + 15) / 16 * 16 };
    static urf_real real_tile[3 * URF_WIDTH * PADDED];
    static int int_tile[3 * URF_WIDTH * PADDED];
    int offsets[ROWS] = {0}, padded = (lanes + 15) / 16 * 16;
    for (int lane = 0; lane < lanes; lane++)
        offsets[lane] = (lanes - 1 - lane) * STRIDE;
    fill();
    urf_to_lanes(real_tile, reals, offsets, lanes, frames);
    urf_to_lanesi(int_tile, ints, offsets, lanes, frames);
    for (int at = 0; at < frames * lanes; at++) {
        int place = at / lanes * padded + at % lanes, expected = offsets[at % lanes] + at / lanes;
        if (real_tile[place] != expected || int_tile[place] != expected)
            return __LINE__;
    }
    urf_from_lanes(reals + 1, offsets, real_tile, lanes, frames);
    urf_from_lanesi(ints + 1, offsets, int_tile, lanes, frames);
    for (int at = 0; at < CELLS - 1; at++) {
        int expected = at / STRIDE < lanes && at % STRIDE < frames ? at : at + 1;
        if (reals[at + 1] != expected || ints[at + 1] != expected)
            return __LINE__;
    }
    return 0;
}

int subject_check_moves(void)
{
    int line = check_memory();
    line = line ? line : check_lanes();
    line = line ? line : check_ints();
    line = line ? line : check_lookup();
    line = line ? line : check_scatter();
    line = line ? line : check_shifts();
    line = line ? line : check_reductions();
    for (int shape = 0; shape < 4 * (ROWS + 1) && !line; shape++)
        line = check_transpose(shape / 4, shape % 4 * URF_WIDTH);
    return line;
}
