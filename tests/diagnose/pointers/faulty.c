// Each program has a fault that the sanitizers report, given the input after its name.
// A comment marks the line that must get a warning.
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct node { int value; struct node *next; } Node;

//// null, stored through
int main(void) {
    int *p = NULL;
    *p = 1; // null-dereference
    return 0;
}
//// null, tested the wrong way round
int first(Node *p) {
    if (p == NULL)
        return p->value; // null-dereference
    return 0;
}
int main(void) { return first(NULL); }
//// null, after the loop
int last(Node *p) {
    while (p)
        p = p->next;
    return p->value; // null-dereference
}
int main(void) { Node n = {1, NULL}; return last(&n); }
//// null, with && for ||
int is_short(Node *p) {
    return p == NULL && p->next == NULL; // null-dereference
}
int main(void) { return is_short(NULL); }
//// null, on one arm: 0
int main(void) {
    int n, x = 5, *p = NULL;
    scanf("%d", &n);
    if (n > 0)
        p = &x;
    return *p; // null-dereference
}
//// null, to strlen
int main(void) {
    char *name = NULL;
    return strlen(name); // null-dereference
}
//// null, to puts
int main(void) {
    char *name = 0;
    puts(name); // null-dereference
}
//// null, to a function of the file
static int get(const Node *n) { return n->value; }
int main(void) {
    Node *head = NULL;
    return get(head); // null-dereference
}
//// null, from a search that fails
Node *find(Node *p, int value) {
    for (; p; p = p->next)
        if (p->value == value) return p;
    return NULL;
}
int main(void) {
    Node b = {2, NULL}, a = {1, &b};
    return find(&a, 3)->value; // null-dereference
}
//// null, in a member
int main(void) {
    Node *n = malloc(sizeof *n);
    n->next = NULL;
    n->next->value = 1; // null-dereference
    free(n);
}
//// null, from calloc's zeros
int main(void) {
    int **rows = calloc(3, sizeof *rows);
    rows[1][0] = 1; // null-dereference
    free(rows);
}
//// null, in a global
Node *head;
int top(void) {
    return head->value; // null-dereference
}
int main(void) { return top(); }
//// null, since the pointer was passed by value
int storage;
void set(int *p) { p = &storage; }
int main(void) {
    int *p = NULL;
    set(p);
    return *p; // null-dereference
}
//// null, after free and reset
int main(void) {
    int *p = malloc(sizeof *p);
    free(p);
    p = NULL;
    printf("%d\n", *p); // null-dereference
}
//// null, as a function
int main(void) {
    int (*f)(int) = NULL;
    return f(1); // null-dereference
}
//// null, in a struct that is copied
int main(void) {
    Node *p = NULL;
    Node copy = *p; // null-dereference
    return copy.value;
}
//// freed, then read
int main(void) {
    int *p = malloc(sizeof *p);
    *p = 1;
    free(p);
    return *p; // use-after-free
}
//// freed, in a list loop
void clear(Node *list) {
    for (Node *p = list; p != NULL; p = p->next) // use-after-free
        free(p);
}
int main(void) { clear(calloc(1, sizeof(Node))); }
//// freed, through an alias
int main(void) {
    int *p = malloc(2 * sizeof *p), *second = p + 1;
    free(p);
    *second = 1; // use-after-free
}
//// freed, on one arm: 1
int main(void) {
    int *p = calloc(1, sizeof *p), done;
    scanf("%d", &done);
    if (done)
        free(p);
    printf("%d\n", *p); // use-after-free
    if (!done)
        free(p);
}
//// freed, by a wrapper
void destroy(Node *n) { if (n) free(n); }
Node *make(int value) { Node *n = malloc(sizeof *n); n->value = value; n->next = NULL; return n; }
int main(void) {
    Node *n = make(1);
    destroy(n);
    return n->value; // use-after-free
}
//// freed, then printed
int main(void) {
    char *s = strdup("abc");
    free(s);
    printf("<%s>\n", s); // use-after-free
}
//// freed, by realloc
int main(void) {
    int *a = calloc(2, sizeof *a), *first = &a[0];
    a = realloc(a, 1000 * sizeof *a);
    *first = 1; // use-after-free
    free(a);
}
//// freed, before its member
struct person { char *name; };
void destroy(struct person *p) {
    free(p);
    free(p->name); // use-after-free
}
int main(void) { destroy(calloc(1, sizeof(struct person))); }
//// freed, and returned
int *make(void) { int *p = calloc(1, sizeof *p); free(p); return p; }
int main(void) {
    return *make(); // use-after-free
}
//// freed, and still in the list
int main(void) {
    Node *a = calloc(1, sizeof *a);
    a->next = calloc(1, sizeof *a);
    free(a->next);
    int sum = 0;
    for (Node *p = a; p; p = p->next)
        sum += p->value; // use-after-free
    free(a);
    return sum;
}
//// freed, after a long loop
int main(void) {
    int *a = malloc(1000 * sizeof *a);
    for (int i = 0; i < 1000; i++) a[i] = i;
    free(a);
    return a[5]; // use-after-free
}
//// freed, then handed to a function
int sum(const int *a, int n) { int s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }
int main(void) {
    int *a = calloc(4, sizeof *a);
    free(a);
    return sum(a, 4); // use-after-free
}
//// twice, through an alias
int main(void) {
    char *p = malloc(4), *q = p;
    free(p);
    free(q); // double-free
}
//// twice, on an error path: -1
int main(void) {
    int *p = malloc(sizeof *p);
    scanf("%d", p);
    if (*p < 0)
        free(p);
    free(p); // double-free
}
//// twice, in a loop
int main(void) {
    char *p = malloc(4);
    for (int i = 0; i < 2; i++)
        free(p); // double-free
}
//// twice, by a wrapper
void release(void *p) { free(p); }
int main(void) {
    char *p = malloc(4);
    release(p);
    release(p); // double-free
}
//// twice, after a shallow copy
struct text { char *data; int size; };
int main(void) {
    struct text a = {malloc(4), 4}, b = a;
    free(a.data);
    free(b.data); // double-free
}
//// twice, after realloc
int main(void) {
    char *p = malloc(4), *q = realloc(p, 400);
    free(p); // double-free
    free(q);
}
//// leak, at an early return
int work(int n) {
    int *a = malloc(16);
    if (n < 0)
        return -1; // memory-leak
    free(a);
    return 0;
}
int main(void) { work(-1); }
//// leak, at an early return that the input causes: 0
int main(void) {
    int n, *a = malloc(16);
    if (scanf("%d", &n) != 1) exit(1);
    if (n % 2 == 0)
        return 0; // memory-leak
    free(a);
}
//// leak, by overwriting
int main(void) {
    char *p = malloc(4);
    p = malloc(8); // memory-leak
    free(p);
}
//// leak, in a loop: 3
int main(void) {
    int n;
    char *line = NULL;
    scanf("%d", &n);
    for (int i = 0; i < n; i++)
        line = malloc(80); // memory-leak
    free(line);
}
//// leak, at the closing brace
void greet(const char *name) {
    char *copy = malloc(strlen(name) + 1);
    strcpy(copy, name);
    puts(copy);
} // memory-leak
int main(void) { greet("you"); }
//// leak, of a result
char *make(void) { return malloc(4); }
int main(void) {
    make(); // memory-leak
    return 0;
}
//// leak, of the rows
int main(void) {
    int **m = malloc(3 * sizeof *m);
    for (int i = 0; i < 3; i++) m[i] = malloc(12);
    free(m); // memory-leak
}
//// leak, of a list's tail
Node *push(Node *head, int value) { Node *n = malloc(sizeof *n); n->value = value; n->next = head; return n; }
int main(void) {
    Node *head = push(push(NULL, 1), 2);
    free(head); // memory-leak
}
//// leak, of a node that is unlinked
void pop(Node **head) {
    *head = (*head)->next; // memory-leak
}
Node *list;
int main(void) { list = calloc(1, sizeof *list); pop(&list); }
//// leak, by assigning a string
int main(void) {
    char *s = malloc(8);
    s = "hello"; // memory-leak
    puts(s);
}
//// local, returned
char *name(void) {
    char text[8] = "abc";
    return text; // dangling-pointer
}
int main(void) { return name()[0]; }
//// local, returned by strcpy
char *copy(const char *s) {
    char text[8];
    return strcpy(text, s); // dangling-pointer
}
int main(void) { return copy("a")[0]; }
//// local, returned through a variable
Node *make(int value) {
    Node n = {value, NULL}, *p = &n;
    return p; // dangling-pointer
}
int main(void) { return make(1)->value; }
//// local, a parameter
int *larger(int a, int b) {
    return a > b ? &a : &b; // dangling-pointer
}
int main(void) { return *larger(1, 2); }
//// local, after its block
int main(void) {
    int *p;
    { int x = 1; p = &x; }
    return *p; // dangling-pointer
}
//// local, of an earlier round
int main(void) {
    int *last = NULL, sum = 0;
    for (int i = 0; i < 3; i++) { int square = i * i; last = &square; }
    return sum + *last; // dangling-pointer
}
//// local, in a global
int *current;
void set(void) { int x = 1; current = &x; }
int main(void) {
    set();
    return *current; // dangling-pointer
}
//// local, through a parameter
void push(Node **head, int value) { Node n = {value, *head}; *head = &n; }
int main(void) {
    Node *head = NULL;
    push(&head, 1);
    return head->value; // dangling-pointer
}
