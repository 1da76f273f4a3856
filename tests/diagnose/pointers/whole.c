// Whole programs such as students write. They run clean, and the benchmark makes mistakes in them line by line.
#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

//// a sorted list
typedef struct node { int value; struct node *next; } Node;
Node *make(int value) {
    Node *n = malloc(sizeof *n);
    n->value = value;
    n->next = NULL;
    return n;
}
void insert(Node **head, int value) {
    Node *n = make(value);
    while (*head != NULL && (*head)->value < value)
        head = &(*head)->next;
    n->next = *head;
    *head = n;
}
Node *without(Node *head, int value) {
    Node *before = NULL, *p = head;
    while (p != NULL && p->value != value) {
        before = p;
        p = p->next;
    }
    if (p == NULL) return head;
    if (before == NULL) head = p->next;
    if (before != NULL) before->next = p->next;
    free(p);
    return head;
}
Node *reversed(Node *p) {
    Node *done = NULL;
    while (p != NULL) {
        Node *next = p->next;
        p->next = done;
        done = p;
        p = next;
    }
    return done;
}
void clear(Node *p) {
    while (p != NULL) {
        Node *old = p;
        p = p->next;
        free(old);
    }
}
int main(void) {
    Node *list = NULL;
    for (int i = 0; i < 5; i++)
        insert(&list, i * 3 % 5);
    list = without(list, 0);
    list = without(list, 3);
    list = without(list, 9);
    list = reversed(list);
    for (Node *p = list; p != NULL; p = p->next)
        printf("%d\n", p->value);
    clear(list);
    return 0;
}
//// a search tree
struct tree { int key; struct tree *left, *right; };
struct tree *insert(struct tree *t, int key) {
    if (t == NULL) {
        t = calloc(1, sizeof *t);
        t->key = key;
        return t;
    }
    if (key < t->key) t->left = insert(t->left, key);
    if (key > t->key) t->right = insert(t->right, key);
    return t;
}
int height(const struct tree *t) {
    if (t == NULL) return 0;
    int left = height(t->left), right = height(t->right);
    return 1 + (left > right ? left : right);
}
void destroy(struct tree *t) {
    if (t == NULL) return;
    destroy(t->left);
    destroy(t->right);
    free(t);
}
int main(void) {
    int keys[] = {5, 2, 8, 1, 9, 3};
    struct tree *root = NULL;
    for (int i = 0; i < 6; i++)
        root = insert(root, keys[i]);
    printf("%d\n", height(root));
    destroy(root);
    return 0;
}
//// a growing array: 4 8 15 16 23 42
typedef struct { int *data; size_t size, room; } Vector;
void start(Vector *v) {
    v->data = NULL;
    v->size = v->room = 0;
}
void append(Vector *v, int x) {
    if (v->size == v->room) {
        v->room = v->room ? 2 * v->room : 1;
        int *larger = realloc(v->data, v->room * sizeof *larger);
        if (larger == NULL) exit(1);
        v->data = larger;
    }
    v->data[v->size++] = x;
}
int main(void) {
    Vector v;
    start(&v);
    int x;
    while (scanf("%d", &x) == 1)
        append(&v, x);
    long sum = 0;
    for (size_t i = 0; i < v.size; i++)
        sum += v.data[i];
    printf("%ld %d\n", sum, v.data[0]);
    free(v.data);
    return 0;
}
//// matrices: 3
int **make(int n) {
    int **m = malloc(n * sizeof *m);
    for (int i = 0; i < n; i++)
        m[i] = calloc(n, sizeof **m);
    return m;
}
void destroy(int **m, int n) {
    for (int i = 0; i < n; i++)
        free(m[i]);
    free(m);
}
int main(void) {
    int n;
    if (scanf("%d", &n) != 1 || n <= 0) return 1;
    int **a = make(n);
    int **b = make(n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            b[j][i] = a[i][j] + i;
    destroy(a, n);
    printf("%d\n", b[0][0]);
    destroy(b, n);
    return 0;
}
//// a hash table of words
struct entry { char *word; int count; struct entry *next; };
static struct entry *table[7];
unsigned hash(const char *s) {
    unsigned h = 0;
    while (*s) h = h * 31 + *s++;
    return h % 7;
}
struct entry *find(const char *word) {
    for (struct entry *e = table[hash(word)]; e != NULL; e = e->next)
        if (strcmp(e->word, word) == 0) return e;
    return NULL;
}
void add(const char *word) {
    struct entry *e = find(word);
    if (e == NULL) {
        e = calloc(1, sizeof *e);
        e->word = strdup(word);
        e->next = table[hash(word)];
        table[hash(word)] = e;
    }
    e->count++;
}
int main(void) {
    const char *words[] = {"to", "be", "or", "not", "to", "be"};
    for (int i = 0; i < 6; i++)
        add(words[i]);
    printf("%d\n", find("be")->count);
    for (int i = 0; i < 7; i++)
        while (table[i] != NULL) {
            struct entry *e = table[i];
            table[i] = e->next;
            free(e->word);
            free(e);
        }
    return 0;
}
//// a queue with a menu: 1 5 1 6 2 2 2 1 7 0
typedef struct item { int value; struct item *next; } Item;
typedef struct { Item *front, *back; } Queue;
void put(Queue *q, int value) {
    Item *item = calloc(1, sizeof *item);
    item->value = value;
    if (q->back != NULL) q->back->next = item;
    if (q->front == NULL) q->front = item;
    q->back = item;
}
int take(Queue *q) {
    Item *item = q->front;
    if (item == NULL) return -1;
    int value = item->value;
    q->front = item->next;
    if (q->front == NULL) q->back = NULL;
    free(item);
    return value;
}
int main(void) {
    Queue *q = calloc(1, sizeof *q);
    int choice, value;
    do {
        scanf("%d", &choice);
        switch (choice) {
        case 1:
            scanf("%d", &value);
            put(q, value);
            break;
        case 2:
            printf("%d\n", take(q));
            break;
        }
    } while (choice != 0);
    while (q->front != NULL)
        take(q);
    free(q);
    return 0;
}
//// strings: Level
char *lowered(const char *s) {
    char *copy = malloc(strlen(s) + 1);
    strcpy(copy, s);
    for (char *p = copy; *p; p++)
        *p = tolower(*p);
    return copy;
}
int is_palindrome(const char *s) {
    char *low = lowered(s);
    int n = strlen(low);
    for (int i = 0; i < n / 2; i++)
        if (low[i] != low[n - 1 - i]) {
            free(low);
            return 0;
        }
    free(low);
    return 1;
}
char *joined(const char *a, const char *b) {
    char *both = malloc(strlen(a) + strlen(b) + 1);
    sprintf(both, "%s%s", a, b);
    return both;
}
int main(void) {
    char word[32];
    scanf("%31s", word);
    char *longer = joined(word, "s");
    printf("%d %d\n", is_palindrome(word), is_palindrome(longer));
    puts(longer);
    free(longer);
    return 0;
}
//// records
typedef struct { char *name; int *marks; int count; } Student;
Student *enrol(const char *name, int count) {
    Student *s = malloc(sizeof *s);
    if (s == NULL) return NULL;
    s->name = strdup(name);
    s->marks = calloc(count, sizeof(int));
    s->count = count;
    return s;
}
double average(const Student *s) {
    if (s == NULL || s->count == 0) return 0;
    double sum = 0;
    for (int i = 0; i < s->count; i++)
        sum += s->marks[i];
    return sum / s->count;
}
void call(Student *s, const char *name) {
    free(s->name);
    s->name = strdup(name);
}
void expel(Student *s) {
    free(s->name);
    free(s->marks);
    free(s);
}
int main(void) {
    Student *group[3];
    for (int i = 0; i < 3; i++)
        group[i] = enrol("Ann", i + 1);
    call(group[1], "Bob");
    group[1]->marks[0] = 80;
    Student *best = NULL;
    for (int i = 0; i < 3; i++)
        if (average(group[i]) > average(best)) best = group[i];
    printf("%s\n", best->name);
    for (int i = 0; i < 3; i++)
        expel(group[i]);
    return 0;
}
//// merge sort
void sort(int *a, int n) {
    if (n < 2) return;
    int half = n / 2, i = 0, j = half, k = 0;
    sort(a, half);
    sort(a + half, n - half);
    int *merged = malloc(n * sizeof *merged);
    while (i < half || j < n)
        merged[k++] = j == n || (i < half && a[i] <= a[j]) ? a[i++] : a[j++];
    memcpy(a, merged, n * sizeof *a);
    free(merged);
}
int main(void) {
    int n = 200;
    int *a = malloc(n * sizeof *a);
    for (int i = 0; i < n; i++)
        a[i] = rand() % 100;
    sort(a, n);
    printf("%d\n", a[0]);
    free(a);
    return 0;
}
//// a ring with two links
struct link { int id; struct link *before, *after; };
struct link *add(struct link *ring, int id) {
    struct link *l = malloc(sizeof *l);
    l->id = id;
    l->before = l->after = l;
    if (ring == NULL) return l;
    l->after = ring;
    l->before = ring->before;
    ring->before->after = l;
    ring->before = l;
    return ring;
}
int main(void) {
    struct link *ring = NULL;
    for (int id = 1; id <= 7; id++)
        ring = add(ring, id);
    while (ring->after != ring) {
        struct link *out = ring->after;
        ring->after = out->after;
        out->after->before = ring;
        ring = out->after;
        free(out);
    }
    printf("%d\n", ring->id);
    free(ring);
    return 0;
}
