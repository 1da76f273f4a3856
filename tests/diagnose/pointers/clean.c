// Each program runs clean under the sanitizers, given the input after its name, and must get no warning.
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct node { int value; struct node *next; } Node;

//// the same test twice: 4
int main(void) {
    int n, x = 1, *p = NULL, *q = malloc(4);
    scanf("%d", &n);
    if (n > 3) p = &x;
    if (n % 2 == 0) free(q);
    if (n >= 5) x = *p;
    if (n % 2 != 0) { *q = 1; free(q); }
    if (!(n <= 3)) x = *p;
    return 0;
}
//// two inputs, compared in two ways: 1 2
int main(void) {
    int a, b, *p = malloc(4);
    scanf("%d %d", &a, &b);
    if (a < b) free(p);
    if (b <= a) free(p);
    p = NULL;
    if (a > b + 1 && b > a + 1 && a < 1000 && b < 1000) return *p;
}
//// tests that only a function relates: 7
int is_prime(int n) { for (int i = 2; i < n; i++) if (n % i == 0) return 0; return 1; }
int main(void) {
    int n, *p = malloc(4);
    scanf("%d", &n);
    if (is_prime(n + 1000)) free(p);
    if (!is_prime(n + 1000)) { *p = 1; free(p); }
}
//// a flag for who owns it
void show(const char *text, int copy) {
    char *s = (char *)text;
    int owned = 0;
    if (copy) { s = strdup(text); owned = 1; }
    puts(s);
    if (owned) free(s);
}
int main(void) { show("a", 0); show("b", 1); }
//// a buffer on the stack if it is small
void work(int n) {
    char small[16], *p = n > 16 ? malloc(n) : small;
    memset(p, 0, n);
    if (p != small) free(p);
}
int main(void) { work(4); work(400); }
//// loops that surely run: 3 5 6 7
int main(void) {
    int a[1000], *p = NULL, *best = NULL, n;
    for (int i = 0; i < 1000; i++) { a[i] = i; if (i == 999) p = &a[i]; }
    scanf("%d", &n);
    for (int i = 0; i < n; i++) { scanf("%d", &a[i]); if (a[i] > 0) best = &a[i]; }
    return *p + *best - 1006;
}
//// freeing null
int main(void) {
    int *p = NULL;
    free(p); free(p); free(NULL);
    p = malloc(4);
    if (p) free(p);
    p = NULL;
    free(p);
}
//// realloc, checked and not
int main(void) {
    int *a = NULL;
    for (int n = 1; n < 100; n++) { a = realloc(a, n * sizeof *a); a[n - 1] = n; }
    int *larger = realloc(a, 4000);
    if (!larger) { free(a); return 1; }
    free(larger);
}
//// addresses that are not dereferenced
int main(void) {
    Node *p = NULL;
    int *q = &*(int *)p;
    return sizeof *p + sizeof p->next->value - 20 + (q != NULL) + (p && p->value) + (p ? p->value : 0);
}
//// functions that never return
void die(const char *why) { puts(why); exit(0); }
int get(Node *p) { if (!p) die("null"); return p->value; }
int main(void) { Node *kept = calloc(1, sizeof *kept); get(kept); get(NULL); return 0; }
//// ownership, handed on
void *global, *table[2];
uintptr_t number;
struct box { void *item; } box;
void take(void *p) { free(p); }
void keep(struct box *b, void *p) { b->item = p; }
void remember(void) { static char *cache; if (!cache) cache = malloc(4); }
int main(void) {
    global = malloc(1); table[1] = malloc(1); number = (uintptr_t)malloc(1);
    void (*release)(void *) = take;
    release(malloc(1)); keep(&box, malloc(1)); remember(); remember();
    char *inside = (char *)malloc(8) + 4;
    free(inside - 4);
}
//// pointers, copied as bytes
int main(void) {
    char *p = malloc(4), *q = NULL, *r = NULL;
    memcpy(&q, &p, sizeof p);
    p = NULL;
    for (unsigned i = 0; i < sizeof q; i++) ((char *)&r)[i] = ((char *)&q)[i];
    q = NULL;
    *r = 1;
    union { char *text; long number; } u = {NULL};
    u.number = (long)r;
    r = NULL;
    free(u.text + 0 * *u.text);
}
//// a pointer, set through an alias
int x, *global;
void set(int **a, int **b) { *a = NULL; *b = &x; **a = 1; }
void set_global(int **a) { global = NULL; *a = &x; *global = 1; }
int main(void) { int *p; set(&p, &p); set_global(&global); }
//// a struct, returned by value
struct text { char *data; int size; };
struct text make(int size) { struct text t = {malloc(size), size}; return t; }
void destroy(struct text t) { free(t.data); }
int main(void) { struct text t = make(4); destroy(t); destroy(make(2)); free(make(1).data); }
//// code that cannot run
#define DEBUG 0
int maybe(int *p, int wanted) { return wanted ? *p : 0; }
int never(int c) { int *p = NULL; if (c) return *p; return 0; }
int main(void) {
    int *p = NULL, zero = 0;
    if (DEBUG) *p = 1;
    while (zero) *p = 1;
    goto end;
    *p = 1;
end:
    return maybe(NULL, 0) + maybe(NULL, rand() < 0) + never(0);
}
//// checks that never fail
int check(void) {
    double *d = malloc(8);
    *d = 1.5;
    if (*d * 2 != 3) return 1;
    free(d);
    return 0;
}
int main(void) {
    int *a = calloc(500, sizeof *a);
    for (int i = 0; i < 500; i++) if (a[i]) return 1;
    if (check()) return 2;
    free(a);
}
//// reading that never fails: 2 1 2 word
int main(void) {
    int n, *a = malloc(400);
    char *word = malloc(80);
    if (!a || !word) return 1;
    if (scanf("%d", &n) != 1) return 1;
    for (int i = 0; i < n; i++) if (scanf("%d", &a[i]) != 1) return 1;
    if (!fgets(word, 80, stdin)) return 1;
    free(word); free(a);
}
//// addresses of locals that do no harm
int *current;
int *same(int *p) { return p; }
int *counter(void) { static int count; return &count; }
int work(void) { int x = 1; current = &x; return *current; }
int depth(int *outer, int n) { int here = *outer + 1; return n ? depth(&here, n - 1) : here; }
int main(void) {
    int x = 0, *p;
    for (int i = 0; i < 3; i++) { int y = i; p = &y; x += *p; }
    return work() + *same(&x) + *counter() + depth(&x, 2) - 10;
}
//// a jump back, within a block
int main(void) {
    int *p = NULL, rounds = 0;
    {
    again:;
        int x = 1;
        if (p) *p = 2;
        p = &x;
        if (rounds++ < 2) goto again;
    }
}
//// a static flag
int *get(void) { static int calls, x; return calls++ ? &x : NULL; }
int main(void) { get(); return *get(); }
//// a callback that sets a pointer
int x, *seen;
int compare(const void *a, const void *b) { seen = &x; return *(const int *)a - *(const int *)b; }
int main(void) { int a[] = {2, 1}; char *end = NULL; qsort(a, 2, sizeof *a, compare); strtol("1", &end, 10); return *seen + *end; }
//// counted references
struct shared { int count; };
void release(struct shared *s) { if (--s->count == 0) free(s); }
void twice(struct shared *s) { s->count++; release(s); release(s); }
int main(void) { struct shared *s = malloc(sizeof *s); s->count = 1; twice(s); }
//// cleaning up with goto
int work(int step) {
    char *a = NULL, *b = NULL;
    if (step == 0) goto out;
    a = malloc(1);
    if (step == 1) goto out;
    b = malloc(1);
out:
    free(b); free(a);
    return 0;
}
int main(int argc, char **argv) { return work(argc) + work(0) + work(2); }
//// a list with a tail, read from input: 3 1 2 3
int main(void) {
    int n; Node *head = NULL, *tail = NULL;
    scanf("%d", &n);
    for (int i = 0; i < n; i++) {
        Node *new = calloc(1, sizeof *new);
        scanf("%d", &new->value);
        if (i == 0) head = new; else tail->next = new;
        tail = new;
    }
    printf("%d %d\n", head->next->next->value, tail->value);
    while (n--) { Node *next = head->next; free(head); head = next; }
}
//// a count that is checked first: 3
int main(void) {
    int n, *a = NULL;
    scanf("%d", &n);
    if (n > 0) a = malloc(n * sizeof *a);
    for (int i = 0; i < n; i++) a[i] = i;
    for (int i = n - 1; i >= 0; i--) printf("%d", a[i]);
    for (size_t i = 1; i <= (size_t)n && n > 0; i++) a[i - 1]++;
    if (n * 2 > 1 && n < 1000 && n > -1000) a[0] = 1;
    free(a);
}
//// tests that cover every input: 1
int main(void) {
    int k, a = 1, b = 2, *p = NULL;
    scanf("%d", &k);
    switch (k & 1) { case 0: p = &a; break; case 1: p = &b; break; }
    int *q = NULL;
    if (k < 0) q = &a; else if (k == 0) q = &b; else if (k > 0) q = p;
    return *p + *q - 4;
}
//// asking until the answer fits: 0 0 5
int main(void) {
    int n, *p = NULL;
    do { scanf("%d", &n); if (n > 0) p = malloc(n); } while (n <= 0);
    *(char *)p = 1;
    free(p);
}
//// a stack of operands: 12+
int main(void) {
    Node *top = NULL; int c;
    while ((c = getchar()) != EOF) {
        if (c >= '0' && c <= '9') { Node *n = malloc(sizeof *n); *n = (Node){c - '0', top}; top = n; }
        else if (c == '+') { Node *old = top; top = top->next; top->value += old->value; free(old); }
    }
    printf("%d\n", top->value);
    free(top);
}
//// commands that come in a good order: 1 2 3 0
int main(void) {
    int command, *p = NULL;
    while (scanf("%d", &command) == 1 && command != 0) {
        if (command == 1) p = calloc(1, sizeof *p);
        if (command == 2) ++*p;
        if (command == 3) free(p);
    }
}
//// a line of any length: some words
int main(void) {
    size_t size = 0, room = 0; char *line = NULL;
    for (int c; (c = getchar()) != EOF && c != '\n';) {
        if (size + 1 >= room) line = realloc(line, room = 2 * room + 2);
        line[size++] = c;
    }
    line[size] = 0;
    for (char *word = strtok(line, " "); word; word = strtok(NULL, " ")) puts(word);
    free(line);
}
//// a stack that a test of its size guards: 2 4 6
struct stack { Node *top; int size; };
void push(struct stack *s, int v) { Node *n = malloc(sizeof *n); n->value = v; n->next = s->top; s->top = n; s->size++; }
int pop(struct stack *s) { Node *n = s->top; int v = n->value; s->top = n->next; s->size--; free(n); return v; }
int main(void) {
    struct stack s = {0}; int n, v;
    scanf("%d", &n);
    while (n-- > 0) { scanf("%d", &v); if (v % 2 == 0) push(&s, v); }
    printf("%d", pop(&s));
    while (s.size) pop(&s);
}
//// an argument that may be missing
int main(int argc, char **argv) {
    char *name = argc > 1 ? strdup(argv[1]) : NULL;
    if (argc >= 2) puts(name);
    int has = argc != 1;
    if (has) free(name);
}
