// The tables of look-ahead. compiler/schedule/method/ahead.c describes them, and writes their
// users.

//: urf_narrow
// A coefficient too small to matter becomes zero, not a slow denormal.
URF_INLINE urf_real urf_narrow(double x)
{
    return (urf_real)(__builtin_fabs(x) < 1e-20 ? 0 : x);
}

//: urf_matrix_powers
URF_STATIC __attribute__((noinline)) void urf_matrix_powers(urf_real *table, const double *matrix,
                                                            const int order)
{
    const int cells = order * order;
    urf_real *const stages = table + 16 * cells, *const wholes = stages + 4 * cells;
    for (int row = 0; row < order; row++) {
        const double whole = matrix[row * order + row] > 0.9;
        double power[8], next[8];
        wholes[row] = (urf_real)whole;
        for (int j = 0; j < order; j++)
            power[j] = matrix[row * order + j];
        for (int lane = 0, stage = 0; lane < URF_WIDTH; lane++) {
            for (int j = 0; j < order; j++) {
                table[(row * order + j) * 16 + lane] = urf_narrow(power[j] - (j == row) * whole);
                next[j] = 0;
                for (int k = 0; k < order; k++)
                    next[j] += power[k] * matrix[k * order + j];
            }
            if (lane + 1 == 1 << stage && stage < 4) {
                for (int j = 0; j < order; j++)
                    stages[stage * cells + row * order + j] = urf_narrow(power[j]);
                stage++;
            }
            for (int j = 0; j < order; j++)
                power[j] = next[j];
        }
    }
}

//: urf_responses
URF_STATIC __attribute__((noinline)) void urf_responses(urf_real *table, const double *feedback,
                                                        const int order)
{
    urf_real *const stages = table + 16 * order;
    const double sign = 2 * feedback[0] > order ? 1 : 2 * feedback[0] < -order ? -1 : 0;
    double start[8], a[9] = {1};
    stages[4 * order] = (urf_real)sign;
    // The states that each difference stands for are a column of Pascal's triangle.
    for (int k = 0; k < order; k++)
        start[k] = k ? sign * start[k - 1] : 1;
    for (int j = 0; j < order; j++) {
        double y[8], older = 0;
        for (int k = 0; k < order; k++) {
            y[k] = start[k];
            start[k] = older;
            older = y[k] + sign * older;
        }
        for (int lane = 0; lane < URF_WIDTH; lane++) {
            double sum = 0;
            for (int k = order - 1; k >= 0; k--) {
                sum += feedback[k] * y[k];
                y[k] = k ? y[k - 1] : sum;
            }
            table[j * 16 + lane] = urf_narrow(sum);
        }
    }
    for (int k = 1; k <= order; k++)
        a[k] = -feedback[k - 1];
    for (int stage = 0; 1 << stage < URF_WIDTH; stage++) {
        double squared[9];
        for (int k = 1; k <= order; k++) {
            stages[stage * order + k - 1] = urf_narrow(k % 2 ? -a[k] : a[k]);
            squared[k] = k % 2 ? -a[k] * a[k] : a[k] * a[k];
            for (int i = 2 * k > order ? 2 * k - order : 0; i < k; i++)
                squared[k] += (i % 2 ? -2 : 2) * a[i] * a[2 * k - i];
        }
        for (int k = 1; k <= order; k++)
            a[k] = squared[k];
    }
}
