#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pieces {
    const char *rest;
    size_t left, size;
};

static size_t read_piece(void *context, unsigned char *buffer, size_t size) {
    struct pieces *input = (struct pieces *)context;
    if (size > input->size) size = input->size;
    if (size > input->left) size = input->left;
    memcpy(buffer, input->rest, size);
    input->rest += size;
    input->left -= size;
    return size;
}
