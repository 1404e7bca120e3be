/* Times one pass of `scan` from scanner.c over a file, and prints the seconds and a checksum. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define TOKEN(kind, start, end) (sum = sum * 3 + (uint64_t)((kind) + 1) + (uint64_t)(start) + (uint64_t)(end))

#include "scanner.c"

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    enum { CAPACITY = 1 << 26 };
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    unsigned char *input = calloc(CAPACITY + 2, 1);
    if (!file || !input) return 2;
    size_t length = fread(input, 1, CAPACITY, file);
    double start = now();
    uint64_t checksum = scan(input, length);
    printf("%.9f %llu\n", now() - start, (unsigned long long)checksum);
    return 0;
}
