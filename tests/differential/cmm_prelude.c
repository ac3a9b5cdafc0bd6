// What cmm's operations mean, in GNU C: operands are evaluated from the left, and arithmetic is checked.

#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>

static jmp_buf program_start;

static long fail(const char* error) {
    printf("\n%s\f", error);
    longjmp(program_start, 1);
}

static void run(long (*program)(void)) {
    if (setjmp(program_start) == 0) printf("\n%ld\f", program());
}

#define CHECKED(name)                                                                          \
    static long name(long a, long b) {                                                         \
        long result;                                                                           \
        return __builtin_##name##_overflow(a, b, &result) ? fail("integer_overflow") : result; \
    }
CHECKED(add)
CHECKED(sub)
CHECKED(mul)

static long quotient(long a, long b) {
    return b == 0 ? fail("zero_divisor") : b == -1 ? sub(0, a) : a / b;
}
static long rest(long a, long b) {
    return b == 0 ? fail("zero_divisor") : b == -1 ? 0 : a % b;
}
static double float_quotient(double a, double b) {
    return b == 0 ? fail("zero_divisor") : a / b;
}
static double float_rest(double a, double b) {
    return b == 0 ? fail("zero_divisor") : fmod(a, b);
}
static long truncated(double x) {
    if (!isfinite(x)) return fail("float_not_finite");
    return x >= -0x1p63 && x < 0x1p63 ? (long)x : fail("integer_overflow");
}

static void print_int(long n) {
    printf("%ld ", n);
}
static void print_double(double x) {
    printf("%.15g ", isnan(x) ? fabs(x) : x);
}

#define INFIX(type, a, operator, b) \
    ({                              \
        type left = (a);            \
        type right = (b);           \
        left operator right;        \
    })
// `x += value` reads `x` last.
#define UPDATE(x, function, value)       \
    ({                                   \
        __typeof__(x) operand = (value); \
        x = function(x, operand);        \
    })
static double float_add(double a, double b) {
    return a + b;
}
static double float_mul(double a, double b) {
    return a * b;
}

#define int long
