// The coefficients of look-ahead; ahead.h uses them. They do not depend on the vectors' width, so
// every build of a program has the same state.

//: URF_SELDOM
// A copy at each call would only make the C slow to compile.
#if URF_VECTOR
#define URF_SELDOM URF_STATIC __attribute__((noinline))
#else
#define URF_SELDOM URF_STATIC
#endif

//: urf_narrow
// A coefficient too small to matter becomes zero, not a slow denormal.
URF_INLINE urf_real urf_narrow(double x)
{
    return x > -1e-20 && x < 1e-20 ? 0 : (urf_real)x;
}

//: urf_first_order urf_prepare_first_order
// y = a y' + drive. step[k] is a^(2^k), and carry[k] is a^(k+1) - whole. For a pole near 1, `whole`
// is 1, so that the small change is summed by itself before it meets the state.
typedef struct {
    urf_real carry[8], step[3], whole;
} urf_first_order;
URF_SELDOM void urf_prepare_first_order(urf_first_order *c, double a)
{
    double power = a;
    c->whole = a > 0.9;
    for (int k = 0; k < 8; k++, power *= a)
        c->carry[k] = urf_narrow(power - c->whole);
    for (int k = 0; k < 3; k++, a *= a)
        c->step[k] = urf_narrow(a);
}

//: urf_first_orderi urf_prepare_first_orderi
// y = a y' + drive on wrapping ints. step[k] is a^(2^k), and carry[k] is a^(k+1).
typedef struct {
    int carry[8], step[3];
} urf_first_orderi;
URF_SELDOM void urf_prepare_first_orderi(urf_first_orderi *c, int a)
{
    for (int k = 0; k < 8; k++)
        c->carry[k] = k ? urf_mul(c->carry[k - 1], a) : a;
    for (int k = 0; k < 3; k++)
        c->step[k] = c->carry[(1 << k) - 1];
}

//: urf_second_order urf_prepare_second_order
// y = a y' + b y'' + drive. The state enters as y' and the difference y' - sign y'', which keeps
// the precision of poles near 1 or -1.
typedef struct {
    urf_real carry[8], slope[8], step[3][2], sign;
} urf_second_order;
URF_SELDOM void urf_prepare_second_order(urf_second_order *c, double a, double b)
{
    const double sign = a < 0 ? -1 : 1;
    double response = 1, next = a;
    c->sign = (urf_real)sign;
    for (int k = 0; k < 8; k++) {
        const double after = a * next + b * response;
        c->carry[k] = urf_narrow(next + sign * b * response);
        c->slope[k] = urf_narrow(-sign * b * response);
        response = next;
        next = after;
    }
    // 1 / (1 - a z - b z^2) is (1 + a z - b z^2) times a filter of the same form in z^2.
    for (int k = 0; k < 3; k++, a = a * a + 2 * b, b = -b * b) {
        c->step[k][0] = urf_narrow(a);
        c->step[k][1] = urf_narrow(-b);
    }
}

//: urf_coupled urf_prepare_coupled
// (x, y) = A (x', y') + drives. step[k] is A^(2^k), and carry[.][k] is A^(k+1) - I.
typedef struct {
    urf_real carry[4][8], step[3][4];
} urf_coupled;
URF_SELDOM void urf_prepare_coupled(urf_coupled *c, double xx, double xy, double yx, double yy)
{
    double power[4] = {xx, xy, yx, yy};
    for (int k = 0; k < 8; k++) {
        for (int j = 0; j < 4; j++) {
            c->carry[j][k] = urf_narrow(power[j] - (j % 3 == 0));
            if (k == 0 || k == 1 || k == 3)
                c->step[(k + 1) / 2][j] = urf_narrow(power[j]);
        }
        for (int j = 0; j < 4; j += 2) {
            const double left = power[j], right = power[j + 1];
            power[j] = left * xx + right * yx;
            power[j + 1] = left * xy + right * yy;
        }
    }
}
