// Look-ahead: one vector of a linear recurrence. The drive is filtered within the vector by
// doubling (lanes 1, 2 and then 4 apart), which does not wait for the state. Only the last two or
// three operations do.

//: urf_run_first_order
URF_INLINE urf_vreal urf_run_first_order(const urf_first_order *c, urf_vreal v, urf_vreal past)
{
    const urf_vreal state = urf_vlane(past, URF_WIDTH - 1);
    v += c->step[0] * urf_vlater(v, 1);
#if URF_WIDTH > 2
    v += c->step[1] * urf_vlater(v, 2);
#endif
#if URF_WIDTH > 4
    v += c->step[2] * urf_vlater(v, 4);
#endif
    return urf_vkeep(urf_vload(c->carry) * state + urf_vkeep(v)) + c->whole * state;
}

//: urf_run_first_orderi
URF_INLINE urf_vint urf_run_first_orderi(const urf_first_orderi *c, urf_vint drive, urf_vint past)
{
    const urf_vunsigned state = (urf_vunsigned)urf_vlanei(past, URF_WIDTH - 1);
    urf_vunsigned v = (urf_vunsigned)drive;
    v += (unsigned)c->step[0] * (urf_vunsigned)urf_vlateri((urf_vint)v, 1);
#if URF_WIDTH > 2
    v += (unsigned)c->step[1] * (urf_vunsigned)urf_vlateri((urf_vint)v, 2);
#endif
#if URF_WIDTH > 4
    v += (unsigned)c->step[2] * (urf_vunsigned)urf_vlateri((urf_vint)v, 4);
#endif
    return (urf_vint)((urf_vunsigned)urf_vloadi(c->carry) * state + v);
}

//: urf_run_second_order
URF_INLINE urf_vreal urf_run_second_order(const urf_second_order *c, urf_vreal v, urf_vreal past)
{
    const urf_vreal last = urf_vlane(past, URF_WIDTH - 1);
    const urf_vreal difference = urf_vkeep(last - c->sign * urf_vlane(past, URF_WIDTH - 2));
#if URF_WIDTH == 2
    v += c->step[0][0] * urf_vlater(v, 1);
#else
    v += c->step[0][0] * urf_vlater(v, 1) + c->step[0][1] * urf_vlater(v, 2);
#endif
#if URF_WIDTH == 4
    v += c->step[1][0] * urf_vlater(v, 2);
#elif URF_WIDTH == 8
    v += c->step[1][0] * urf_vlater(v, 2) + c->step[1][1] * urf_vlater(v, 4);
    v += c->step[2][0] * urf_vlater(v, 4);
#endif
    return urf_vkeep(urf_vkeep(v) + urf_vload(c->carry) * last) + urf_vload(c->slope) * difference;
}

//: urf_vcouple URF_COUPLE urf_run_coupled
typedef struct {
    urf_vreal variable[2];
} urf_vcouple;
#define URF_COUPLE(m, by)                                                                          \
    do {                                                                                           \
        const urf_vreal early_x = urf_vlater(x, by), early_y = urf_vlater(y, by);                  \
        x += (m)[0] * early_x + (m)[1] * early_y;                                                  \
        y += (m)[2] * early_x + (m)[3] * early_y;                                                  \
    } while (0)
URF_INLINE urf_vcouple urf_run_coupled(const urf_coupled *c, urf_vreal x, urf_vreal y,
                                       urf_vreal past_x, urf_vreal past_y)
{
    const urf_vreal state_x = urf_vlane(past_x, URF_WIDTH - 1);
    const urf_vreal state_y = urf_vlane(past_y, URF_WIDTH - 1);
    urf_vcouple result;
    URF_COUPLE(c->step[0], 1);
#if URF_WIDTH > 2
    URF_COUPLE(c->step[1], 2);
#endif
#if URF_WIDTH > 4
    URF_COUPLE(c->step[2], 4);
#endif
    x = urf_vkeep(x + urf_vload(c->carry[1]) * state_y);
    y = urf_vkeep(y + urf_vload(c->carry[2]) * state_x);
    result.variable[0] = urf_vkeep(urf_vload(c->carry[0]) * state_x + x) + state_x;
    result.variable[1] = urf_vkeep(urf_vload(c->carry[3]) * state_y + y) + state_y;
    return result;
}
