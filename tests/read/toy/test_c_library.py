"""C's library gives what glibc does."""

import pytest

from tests.helpers.fixtures import document
from tests.helpers.gcc import needs_gcc, own_outcome

STRINGS = r"""
char b[40] = "  one, two,,three ", *t;
for (t = strtok(b, " ,"); t; t = strtok(NULL, " ,")) printf("[%s %zu %td]", t, strlen(t), t - b);
strncpy(b, "ab", 5); printf("%d ", b[4]); strncat(b, "cdefg", 3); puts(strcat(b, "!"));
printf("%d %d %d\n", strcmp(b, "abd") < 0, strncmp(b, "abz", 2), memcmp(b, "ab\xff", 3) < 0);
printf("%s %s %s %s %d\n", strchr(b, 'c'), strrchr("a/b/c", '/'), strstr(b, "de"), strpbrk(b, "ed"), !strchr(b, 'z'));
printf("%zu %zu %s %s\n", strspn(b, "ba"), strcspn(b, "!"), strndup(b, 3), (char *) memchr(strdup("xyz"), 'y', 3));
for (int c = -1; c < 256; c += 3) {
    printf("%d %d %d %d %d %d ", isalpha(c), isdigit(c), isalnum(c), isspace(c), isupper(c), islower(c));
    printf("%d %d %d %d %d %d ", ispunct(c), isxdigit(c), isprint(c), isgraph(c), iscntrl(c), isblank(c));
    printf("%d %d\n", toupper(c), tolower(c));
}
"""
NUMBERS = r"""
char *texts[] = {" -12x", "0x1fz", "0x", "077", "-99999999999999999999", "+", "", "1e3", ".5e", "-inf", "0x1.8p1k"};
for (int i = 0; i < 11; i++) {
    char *s = texts[i], *a, *b, *c;
    printf("%ld %lu %g %d ", strtol(s, &a, 0), strtoul(s, &b, 16), strtod(s, &c), atoi(s));
    printf("%td %td %td\n", a - s, b - s, c - s);
}
for (unsigned seed = 0; seed < 4000000000; seed += 1000000000) { printf("%d ", rand()); srand(seed); }
int n; double whole;
printf("%g %g %g %ld %ld ", fma(0.1, 10, -1), frexp(48, &n), modf(-2.5, &whole), lround(-2.5), labs(-5000000000));
printf("%d %g\n", n, whole);
"""
MEMORY = r"""
struct Item items[5];
for (int i = 0; i < 5; i++) { items[i].name = 'a' + i; items[i].key = i * 7 % 3; }
qsort(items, 5, sizeof *items, by_key);
for (int i = 0; i < 5; i++) putchar(items[i].name);
printf("%d\n", seen);
printf("%c\n", ((struct Item *) bsearch(&items[3], items, 5, sizeof *items, by_key))->name);
int *a = calloc(2, sizeof *a);
for (int i = 2; i < 20; i++) { a = realloc(a, (i + 1) * sizeof *a); a[i] = i; }
memmove(a + 1, a, 40); memset(a + 5, 0xff, 6); a = realloc(a, 32);
for (int i = 0; i < 8; i++) printf("%d ", a[i]);
printf("%lu\n", (unsigned long) aligned_alloc(256, 256) % 256);
"""
STREAMS = r"""
char b[99]; int i; long l; unsigned u; short h; float f;
printf("%d %d ", snprintf(b, 6, "%s-%d", "abcd", 77), snprintf(NULL, 0, "%5d", 1)); puts(b);
sprintf(b, "%lx %llu %hhd %hu %jd %p", -1L, -1ULL, 300, 70000, 1L << 40, NULL); puts(b);
printf("%d ", sscanf("-5000000000 4000000000 -3 1.5 word", "%ld %u %hd %f %s", &l, &u, &h, &f, b));
printf("%ld %u %d %g %s %d\n", l, u, h, f, b, sscanf("", "%d", &i));
fprintf(stderr, "unseen"); fprintf(stdout, "seen"); fputs("s", stdout); putc('\n', stdout); fflush(stdout);
ungetc(getc(stdin) + 1, stdin); fscanf(stdin, "%d", &i); printf("%d %d\n", i, feof(stdin));
while (fgets(b, 5, stdin)) printf("<%s>%d", b, feof(stdin));
printf("%d\n", fgetc(stdin));
"""
ABOVE = """#include <ctype.h>
#include <string.h>
struct Item { char name; long key; };
int seen;
int by_key(const void *a, const void *b) {
    const struct Item *one = a, *other = b;
    seen = seen * 3 + one->name;
    return one->key - other->key;
}
"""


@needs_gcc
@pytest.mark.parametrize("body", [STRINGS, NUMBERS, MEMORY, STREAMS], ids=["strings", "numbers", "memory", "streams"])
def test_against_gcc(gcc, body):
    text, stdin = f"{ABOVE}int main() {{{body}}}\n", "42 abc\nlonger line\nend"
    assert own_outcome(document(text, "toy"), stdin) == gcc.outcome(text, stdin)
