// Written by tools/vector_constants.py: change that, not this.
// clang-format off

//: urf_eighths [float]
// The bits of 2^(j / 8), less j << 20.
URF_STATIC const urf_real urf_eighths[] = {
    1.00000000e+00f,
    9.82753873e-01f,
    9.69603539e-01f,
    9.60919797e-01f,
    9.57106769e-01f,
    9.58605409e-01f,
    9.65896428e-01f,
    9.79504049e-01f};

//: URF_LN2 [float]
#define URF_LN2 (6.93147182e-01f)

//: URF_LN2_HIGH URF_LN2_LOW [float]
#define URF_LN2_HIGH (6.93145752e-01f)
#define URF_LN2_LOW (1.42860677e-06f)

//: URF_LOG2_E URF_LOG2_E_LOW [float]
#define URF_LOG2_E (1.44269502e+00f)
#define URF_LOG2_E_LOW (1.92596303e-08f)

//: URF_LOG10_E [float]
#define URF_LOG10_E (4.34294492e-01f)

//: URF_LOG10_2_HIGH URF_LOG10_2_LOW [float]
#define URF_LOG10_2_HIGH (3.01025391e-01f)
#define URF_LOG10_2_LOW (4.60503907e-06f)

//: URF_CUBIC URF_CUBIC_LOW [float]
#define URF_CUBIC (9.61796701e-01f)
#define URF_CUBIC_LOW (-7.02846181e-09f)

//: URF_TWO_OVER_PI [float]
#define URF_TWO_OVER_PI (6.36619747e-01f)

//: URF_QUARTER URF_QUARTER_LOW URF_QUARTER_LOWER [float]
#define URF_QUARTER (1.57079637e+00f)
#define URF_QUARTER_LOW (-4.37113883e-08f)
#define URF_QUARTER_LOWER (-1.71512451e-15f)

//: URF_QUARTER_1 URF_QUARTER_2 URF_QUARTER_3 URF_QUARTER_4 [float]
#define URF_QUARTER_1 (1.57080078e+00f)
#define URF_QUARTER_2 (-4.45358455e-06f)
#define URF_QUARTER_3 (-8.70613803e-10f)
#define URF_QUARTER_4 (6.22337197e-14f)

//: URF_EXP_FIT [float]
// e^r - 1 = r + r^2 P(r) from -0.3467 to 0.3467, within 1.4e-08.
#define URF_EXP_FIT(z) \
    (4.99999970e-01f + z * 1.66665435e-01f + z * z * \
    (4.16675061e-02f + z * 8.36653914e-03f + z * z * \
    (1.38642068e-03f)))

//: URF_EXP2_FIT [float]
// 2^r = 1 + r P(r) from -0.5001 to 0.5001, within 4.0e-09.
#define URF_EXP2_FIT(z) \
    (6.93147182e-01f + z * 2.40226433e-01f + z * z * \
    (5.55035844e-02f + z * 9.61899571e-03f + z * z * \
    (1.33914745e-03f + z * 1.51996006e-04f)))

//: URF_LOG_FIT [float]
// 2 atanh s = 2 s + s^3 P(s^2) from 0 to 0.17158, within 8.1e-10.
#define URF_LOG_FIT(z) \
    (6.66667759e-01f + z * \
    (3.99775863e-01f + z * \
    (2.98706919e-01f)))

//: URF_POW_FIT [float]
// 2 atanh s / ln 2 = (2 s + 2 s^3 / 3) / ln 2 + s^5 P(s^2) from 0 to 0.17158, within 8.5e-12.
#define URF_POW_FIT(z) \
    (5.77080190e-01f + z * \
    (4.11849976e-01f + z * \
    (3.37818712e-01f)))

//: URF_SIN_FIT [float]
// sin r = r + r^3 P(r^2) from 0 to 0.793, within 4.2e-09.
#define URF_SIN_FIT(z) \
    (-1.66666538e-01f + z * \
    (8.33210815e-03f + z * \
    (-1.95082510e-04f)))

//: URF_COS_FIT [float]
// cos r = 1 + r^2 P(r^2) from 0 to 0.793, within 1.4e-10.
#define URF_COS_FIT(z) \
    (-5.00000000e-01f + z * \
    (4.16666456e-02f + z * \
    (-1.38872990e-03f + z * \
    (2.44302937e-05f))))

//: URF_ATAN_FIT [float]
// atan t = t + t^3 P(t^2) from 0 to 1, within 1.7e-08.
#define URF_ATAN_FIT(z) \
    (-3.33331525e-01f + z * 1.99937657e-01f + z * z * \
    (-1.42109841e-01f + z * 1.06656902e-01f + z * z * \
    (-7.55149201e-02f + z * 4.32028808e-02f + z * z * \
    (-1.63621940e-02f + z * 2.91921804e-03f))))

//: URF_ASIN_FIT [float]
// asin s = s + s^3 P(s^2) from 0 to 0.5, within 4.9e-09.
#define URF_ASIN_FIT(z) \
    (1.66667521e-01f + z * 7.49531016e-02f + z * z * \
    (4.54690121e-02f + z * 2.41855755e-02f + z * z * \
    (4.21568416e-02f)))

//: urf_tanh_near [float]
// tanh x = x + x^3 P(x^2) from 0 to 1, within 5.5e-08.
URF_STATIC const urf_real urf_tanh_near[] = {
    -3.33329856e-01f,
    1.33263946e-01f,
    -5.34980968e-02f,
    2.03585941e-02f,
    -6.25831587e-03f,
    1.05792715e-03f};

//: urf_tanh_far [float]
// tanh x = x P(x^2) / (1 + x^2 Q(x^2)) from 1 to 8.7, within 2.0e-08.
URF_STATIC const urf_real urf_tanh_far[] = {
    9.99999642e-01f,
    1.33805856e-01f,
    3.49581009e-03f,
    2.06401819e-05f,
    1.34482105e-08f,
    4.67138439e-01f,
    2.58759540e-02f,
    3.28719820e-04f,
    7.80418191e-07f};

//: urf_exp2_terms [float]
// 2^r = 1 + r P(r) from -0.0625 to 0.0625, within 2.6e-08.
URF_STATIC const urf_real urf_exp2_terms[] = {
    6.93147242e-01f,
    2.40257636e-01f,
    5.54876290e-02f};

//: urf_log_terms [float]
// ln(1 + f) = f + f^2 P(f) from -0.25 to 0.5, within 2.9e-08.
URF_STATIC const urf_real urf_log_terms[] = {
    -5.00000656e-01f,
    3.33335310e-01f,
    -2.49931738e-01f,
    1.99775636e-01f,
    -1.68278277e-01f,
    1.49832010e-01f,
    -1.20346166e-01f,
    5.37608489e-02f};

//: urf_sin_terms [float]
// sin r = r + r^3 P(r^2) from 0 to 1.58, within 6.7e-09.
URF_STATIC const urf_real urf_sin_terms[] = {
    -1.66666597e-01f,
    8.33306648e-03f,
    -1.98094407e-04f,
    2.60514048e-06f};

//: urf_cos_terms [float]
// cos r = 1 + r^2 P(r^2) from 0 to 0.793, within 4.2e-08.
URF_STATIC const urf_real urf_cos_terms[] = {
    -4.99998778e-01f,
    4.16553468e-02f,
    -1.35860732e-03f};

//: urf_tan_terms [float]
// tan r = r + r^3 P(r^2) from 0 to 0.793, within 2.1e-08.
URF_STATIC const urf_real urf_tan_terms[] = {
    3.33331317e-01f,
    1.33394659e-01f,
    5.33552021e-02f,
    2.46329308e-02f,
    2.79096980e-03f,
    9.58200451e-03f};

//: urf_atan_terms [float]
// atan t = t + t^3 P(t^2) from 0 to 1, within 1.7e-08.
URF_STATIC const urf_real urf_atan_terms[] = {
    -3.33331525e-01f,
    1.99937657e-01f,
    -1.42109841e-01f,
    1.06656902e-01f,
    -7.55149201e-02f,
    4.32028808e-02f,
    -1.63621940e-02f,
    2.91921804e-03f};

//: URF_LN2 [double]
#define URF_LN2 (6.9314718055994529e-01)

//: URF_LN2_HIGH URF_LN2_LOW [double]
#define URF_LN2_HIGH (6.9314718056011770e-01)
#define URF_LN2_LOW (-1.7239444525614835e-13)

//: URF_LOG2_E URF_LOG2_E_LOW [double]
#define URF_LOG2_E (1.4426950408889634e+00)
#define URF_LOG2_E_LOW (2.0355273740931033e-17)

//: URF_LOG10_E [double]
#define URF_LOG10_E (4.3429448190325182e-01)

//: URF_LOG10_2_HIGH URF_LOG10_2_LOW [double]
#define URF_LOG10_2_HIGH (3.0102999566406652e-01)
#define URF_LOG10_2_LOW (-8.5323443170571066e-14)

//: URF_CUBIC URF_CUBIC_LOW [double]
#define URF_CUBIC (9.6179669392597555e-01)
#define URF_CUBIC_LOW (5.0577616648125907e-17)

//: URF_TWO_OVER_PI [double]
#define URF_TWO_OVER_PI (6.3661977236758138e-01)

//: URF_QUARTER URF_QUARTER_LOW URF_QUARTER_LOWER [double]
#define URF_QUARTER (1.5707963267948966e+00)
#define URF_QUARTER_LOW (6.1232339957367660e-17)
#define URF_QUARTER_LOWER (-1.4973849048591698e-33)

//: URF_QUARTER_1 URF_QUARTER_2 URF_QUARTER_3 URF_QUARTER_4 [double]
#define URF_QUARTER_1 (1.5707963258028030e+00)
#define URF_QUARTER_2 (9.9209358089824562e-10)
#define URF_QUARTER_3 (-1.2177051748566079e-18)
#define URF_QUARTER_4 (-2.9407886703873282e-27)

//: URF_EXP_FIT [double]
// e^r - 1 = r + r^2 P(r) from -0.3467 to 0.3467, within 1.9e-17.
#define URF_EXP_FIT(z) \
    (5.0000000000000056e-01 + z * 1.6666666666666605e-01 + z * z * \
    (4.1666666666573773e-02 + z * 8.3333333333790293e-03 + z * z * \
    (1.3888888932320053e-03 + z * 1.9841269742868888e-04 + z * z * \
    (2.4801504514728506e-05 + z * 2.7557385478423373e-06 + z * z * \
    (2.7626301779430372e-07 + z * 2.5060950655903555e-08)))))

//: URF_EXP2_FIT [double]
// 2^r = 1 + r P(r) from -0.5001 to 0.5001, within 5.3e-18.
#define URF_EXP2_FIT(z) \
    (6.9314718055994529e-01 + z * 2.4022650695910130e-01 + z * z * \
    (5.5504108664822291e-02 + z * 9.6181291075943670e-03 + z * z * \
    (1.3333558146373231e-03 + z * 1.5403530456858000e-04 + z * z * \
    (1.5252733812471222e-05 + z * 1.3215435388278626e-06 + z * z * \
    (1.0178084014679009e-07 + z * 7.0737677941025982e-09 + z * z * \
    (4.4503498061205008e-10))))))

//: URF_LOG_FIT [double]
// 2 atanh s = 2 s + s^3 P(s^2) from 0 to 0.17158, within 1.2e-18.
#define URF_LOG_FIT(z) \
    (6.6666666666667340e-01 + z * 3.9999999999417007e-01 + z * z * \
    (2.8571428741909927e-01 + z * 2.2222198619013322e-01 + z * z * \
    (1.8183562082052115e-01 + z * 1.5314104915097046e-01 + z * z * \
    (1.4795432894341898e-01))))

//: URF_POW_FIT [double]
// 2 atanh s / ln 2 = (2 s + 2 s^3 / 3) / ln 2 + s^5 P(s^2) from 0 to 0.17158, within 1.1e-20.
#define URF_POW_FIT(z) \
    (5.7707801635561784e-01 + z * 4.1219858309199298e-01 + z * z * \
    (3.2059890226423177e-01 + z * 2.6230770192745334e-01 + z * z * \
    (2.2198396155053296e-01 + z * 1.9125598652614492e-01 + z * z * \
    (1.9037792717834828e-01))))

//: URF_SIN_FIT [double]
// sin r = r + r^3 P(r^2) from 0 to 0.793, within 4.2e-18.
#define URF_SIN_FIT(z) \
    (-1.6666666666666627e-01 + z * 8.3333333333210843e-03 + z * z * \
    (-1.9841269828716835e-04 + z * 2.7557313306276917e-06 + z * z * \
    (-2.5050696804555763e-08 + z * 1.5893195197909027e-10)))

//: URF_COS_FIT [double]
// cos r = 1 + r^2 P(r^2) from 0 to 0.793, within 6.9e-20.
#define URF_COS_FIT(z) \
    (-5.0000000000000000e-01 + z * 4.1666666666666581e-02 + z * z * \
    (-1.3888888888871056e-03 + z * 2.4801587287619440e-05 + z * z * \
    (-2.7557313825869681e-07 + z * 2.0875652966978137e-09 + z * z * \
    (-1.1356060518536609e-11))))

//: URF_ATAN_FIT [double]
// atan t = t + t^3 P(t^2) from 0 to 1, within 4.6e-18.
#define URF_ATAN_FIT(z) \
    (-3.3333333333333065e-01 + z * 1.9999999999951057e-01 + z * z * \
    (-1.4285714282554793e-01 + z * 1.1111111006483743e-01 + z * z * \
    (-9.0909069940787499e-02 + z * 7.6922797411455468e-02 + z * z * \
    (-6.6664032926763733e-02 + z * 5.8805234374155711e-02 + z * z * \
    (-5.2534996845986684e-02 + z * 4.7222598725242579e-02 + z * z * \
    (-4.2190192733758028e-02 + z * 3.6638721874147510e-02 + z * z * \
    (-2.9898888552171977e-02 + z * 2.1978837080520341e-02 + z * z * \
    (-1.3894965583602415e-02 + z * 7.1925859178076446e-03 + z * z * \
    (-2.8829215057482351e-03 + z * 8.3062263409596859e-04 + z * z * \
    (-1.5201056182275106e-04 + z * 1.3210125194994698e-05))))))))))

//: URF_ASIN_FIT [double]
// asin s = s + s^3 P(s^2) from 0 to 0.5, within 1.5e-17.
#define URF_ASIN_FIT(z) \
    (1.6666666666665408e-01 + z * 7.5000000003369940e-02 + z * z * \
    (4.4642856828405512e-02 + z * 3.0381959132316037e-02 + z * z * \
    (2.2371758184025294e-02 + z * 1.7359702532593536e-02 + z * z * \
    (1.3885258911727850e-02 + z * 1.2169051577304899e-02 + z * z * \
    (6.5286845571620239e-03 + z * 1.9526296001070389e-02 + z * z * \
    (-1.6221139447023619e-02 + z * 3.1910130201870744e-02))))))

//: urf_tanh_near [double]
// tanh x = x + x^3 P(x^2) from 0 to 1, within 1.2e-17.
URF_STATIC const urf_real urf_tanh_near[] = {
    -3.3333333333332943e-01,
    1.3333333333292730e-01,
    -5.3968253953386232e-02,
    2.1869488259226393e-02,
    -8.8632324463254857e-03,
    3.5921055746273058e-03,
    -1.4557211979580379e-03,
    5.8961831379980437e-04,
    -2.3804309128570524e-04,
    9.4767012396082529e-05,
    -3.6085382715891718e-05,
    1.2340405567309176e-05,
    -3.4192241394746944e-06,
    6.5436189799336031e-07,
    -6.2675537048466219e-08};
