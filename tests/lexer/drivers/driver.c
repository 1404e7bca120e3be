/* Included once for each scanner, whose names P() makes. It scans an input in memory, and then in
 * pieces of 1, 2, 3 and 250 bytes, and prints what it finds in one form for all. */

static void P(show)(P(_lexer) *lx, const P(_token) *t, const char *text) {
    const P(_location) end = P(_locate)(lx, t->end), at = P(_locate)(lx, t->start);
    const int is_its_text = memcmp(P(_text)(lx, t), text + t->start, t->end - t->start) == 0;
    printf("%s:%zu:%zu", t->kind < 0 ? "-" : P(_kind_name)(t->kind), t->start, t->end);
    printf("@%zu.%zu-%zu.%zu%s", at.line, at.column, end.line, end.column, is_its_text ? "" : "!");
#if RULES
    if (P(_rule)(lx) >= 0) printf("r%d", P(_rule)(lx));
#endif
    putchar(' ');
}

static void P(finish)(const P(_lexer) *lx) {
    const char *const open = P(_mode_name)(P(_open_mode)(lx));
    printf("%s %s|", P(_mode_name)(P(_mode)(lx)), open ? open : "-");
}

static void P(run)(const char *text, size_t length, int mode) {
    /* A block of the exact size, so that a sanitiser sees any overrun. */
    unsigned char *copy = (unsigned char *)malloc(length ? length : 1);
    static const size_t sizes[] = {1, 2, 3, 250};
    P(_lexer) lx;
    P(_token) t;
    memcpy(copy, text, length);
    P(_init)(&lx, length ? copy : NULL, length);
    if (!P(_set_mode)(&lx, mode) || P(_set_mode)(&lx, 99)) putchar('!');
    while (P(_next)(&lx, &t)) P(show)(&lx, &t, text);
    if (P(_next)(&lx, &t)) putchar('!');
    P(finish)(&lx);
    free(copy);
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        struct pieces input = {text, length, sizes[i]};
        P(_stream) s;
        P(_stream_init)(&s, read_piece, &input, realloc);
        P(_set_mode)(&s.lexer, mode);
        while (P(_stream_next)(&s, &t)) P(show)(&s.lexer, &t, text);
        if (P(_stream_next)(&s, &t) || P(_stream_failed)(&s)) putchar('!');
        P(finish)(&s.lexer);
        P(_stream_release)(&s, free);
    }
}
#undef P
#undef RULES
