// One of each kind of C value. The tests expect what the initialisers say.
#include <stdbool.h>
#include <stdint.h>

typedef struct { int16_t x, y; } point_t;
enum mode { IDLE, BUSY = 5, FAILED = -2 };
enum flags { READ = 1, WRITE = 2, RUN = 4 };

struct node {
  int value;
  struct node *next;
};

struct bits {
  unsigned ready : 1;
  int level : 5;
  enum flags rights : 3;
  unsigned : 2;
  uint64_t wide : 40;
};

struct __attribute__((packed)) packed {
  uint8_t first : 3;
  uint32_t across : 31;
  uint16_t last;
};

struct message {
  uint8_t kind;
  union {
    uint32_t word;
    struct { uint8_t low, high; };
  };
  char text[8];
};

struct hidden;
struct hidden *make_hidden(void);
int other_count(void);

int8_t tiny = -100;
uint8_t byte = 200;
char letter = 'A';
bool yes = true;
int number = -123456;
unsigned large = 4000000000u;
int64_t huge = -9007199254740993;
uint64_t all_ones = 18446744073709551615u;
float tenth = 0.1f;
double third = 1.0 / 3;
enum mode mode = FAILED, odd_mode = 3;
enum flags rights = READ | RUN;
point_t point = {3, -4};
point_t path[2] = {{1, 2}, {3, 4}};
int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
uint16_t samples[12000] = {[0] = 7, [11999] = 9};
char name[12] = "h\xc3\xa9\"\n\xff";
const char *greeting = "hello";
const char *nothing;
int *wild = (int *)0x10;
struct node ring[2] = {{1, &ring[1]}, {2, &ring[0]}};
struct node *head = &ring[0];
struct bits bits = {1, -3, WRITE, 0xabcdef0123};
struct packed packed = {5, 0x7654321f, 0xbeef};
struct message message = {2, {.word = 0x1234}, "ping"};
int (*callback)(void) = other_count;
int (*row)[3] = &grid[1];
struct hidden *handle;
static volatile int count = 1;

int main(void) {
  handle = make_hidden();
  count += other_count();
  for (;;) count++; // ready
}
