#include "lib/curve/kernels.h"

#include <math.h>

/* Where the processor fuses, this gives the very bits of the AVX2 kernel. */
static inline double multiply_add(double a, double b, double c) {
#ifdef FP_FAST_FMA
    return fma(a, b, c);
#else
    return a * b + c;
#endif
}

size_t mdsi_portable_kernel(const mdsi_prepared *piece, size_t dimension, size_t count,
                            const double *parameters, double *vectors) {
    size_t i = 0;
    for (; i < count && parameters[i] >= piece->start && parameters[i] < piece->end; i++) {
        const double u = (parameters[i] - piece->start) * piece->inverse_width;
        const double v = (piece->end - parameters[i]) * piece->inverse_width;
        mdsi_term sum = piece->terms[0];
        double power = u;
        for (int j = 1; j <= piece->degree; j++) {
            for (int k = 0; k < 4; k++) {
                sum.lanes[k] = multiply_add(sum.lanes[k], v, piece->terms[j].lanes[k] * power);
            }
            power *= u;
        }
        for (size_t k = 0; k < dimension; k++) {
            const double offset = piece->rational ? sum.lanes[k] / sum.lanes[3] : sum.lanes[k];
            vectors[i * dimension + k] = piece->origin[k] + offset;
        }
    }
    return i;
}

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,fma")))
#define SPECIALISED AVX2 __attribute__((always_inline)) static inline

/* A vector holds one homogeneous point, so a run of one parameter is as well served as a long one,
 * and a result does not depend on its neighbours. */
SPECIALISED size_t run(const mdsi_prepared *piece, int degree, bool rational, size_t dimension,
                       size_t count, const double *parameters, double *vectors) {
    const double start = piece->start;
    const double end = piece->end;
    const mdsi_term *terms = piece->terms;
    const __m256d origin = _mm256_loadu_pd(piece->origin);
    const __m256d inverse_width = _mm256_set1_pd(piece->inverse_width);
    size_t i = 0;
    for (; i < count && parameters[i] >= start && parameters[i] < end; i++, vectors += dimension) {
        const __m256d t = _mm256_set1_pd(parameters[i]);
        const __m256d u = (t - start) * inverse_width;
        const __m256d v = (end - t) * inverse_width;
        __m256d sum = _mm256_loadu_pd(terms[0].lanes);
        __m256d power = u;
#pragma GCC unroll 3
        for (int j = 1; j <= degree; j++) {
            sum = _mm256_fmadd_pd(sum, v, _mm256_loadu_pd(terms[j].lanes) * power);
            power *= u;
        }
        if (rational) {
            sum /= _mm256_permute4x64_pd(sum, 0xFF);
        }
        const __m256d point = origin + sum;
        if (dimension == 1) {
            vectors[0] = point[0];
        } else {
            _mm_storeu_pd(vectors, _mm256_castpd256_pd128(point));
        }
        if (dimension == 3) {
            vectors[2] = point[2];
        }
    }
    return i;
}

AVX2 static size_t avx2_kernel(const mdsi_prepared *piece, size_t dimension, size_t count,
                               const double *parameters, double *vectors) {
    if (piece->degree == 3 && !piece->rational && dimension == 3) {
        return run(piece, 3, false, 3, count, parameters, vectors);
    }
    if (piece->degree == 3 && !piece->rational && dimension == 2) {
        return run(piece, 3, false, 2, count, parameters, vectors);
    }
    return run(piece, piece->degree, piece->rational, dimension, count, parameters, vectors);
}

mdsi_kernel *mdsi_best_kernel(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? avx2_kernel
                                                                           : mdsi_portable_kernel;
}

#else

mdsi_kernel *mdsi_best_kernel(void) {
    return mdsi_portable_kernel;
}

#endif
