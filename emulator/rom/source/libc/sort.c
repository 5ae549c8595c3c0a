// The quicksort of Bentley and McIlroy's "Engineering a Sort Function". Equal elements end up in the order that
// Espressif's ROM leaves them in, which firmware's output can show.
#include "libc.h"

typedef int Compare(const void *, const void *);

static NOINLINE void exchange(char *a, char *b, size_t size) {
  char *end = a + size;
  if (((uintptr_t)a | (uintptr_t)b | size) & 3) {
    for (char kept; a != end; a++, b++) kept = *a, *a = *b, *b = kept;
  } else {
    for (uint32_t kept; a != end; a += 4, b += 4)
      kept = *(uint32_t *)a, *(uint32_t *)a = *(uint32_t *)b, *(uint32_t *)b = kept;
  }
}

static NOINLINE void insertion_sort(char *first, char *end, size_t size, Compare *compare) {
  for (char *next = first + size; next < end; next += size)
    for (char *at = next; at > first && compare(at - size, at) > 0; at -= size) exchange(at, at - size, size);
}

static NOINLINE char *median(char *a, char *b, char *c, Compare *compare) {
  if (compare(a, b) < 0) return compare(b, c) < 0 ? b : compare(a, c) < 0 ? c : a;
  return compare(b, c) > 0 ? b : compare(a, c) < 0 ? a : c;
}

static NOINLINE char *choose_pivot(char *first, size_t count, size_t size, Compare *compare) {
  char *middle = first + count / 2 * size, *last = first + (count - 1) * size;
  if (count == 7) return middle;
  if (count > 40) {
    size_t step = count / 8 * size;
    first = median(first, first + step, first + 2 * step, compare);
    middle = median(middle - step, middle, middle + step, compare);
    last = median(last - 2 * step, last - step, last, compare);
  }
  return median(first, middle, last, compare);
}

// Gathers what is less than the first element at the start, and what is greater at the end. Gives how many bytes
// each part has, or false if everything was in place already.
static NOINLINE bool partition(char *first, char *end, size_t size, Compare *compare, size_t parts[2]) {
  // While it scans, the elements that equal the pivot are kept below `less` and above `greater`.
  char *less = first + size, *up = less, *greater = end - size, *down = greater;
  bool has_moved = false;
  for (int order;; up += size, down -= size) {
    for (; up <= down && (order = compare(up, first)) <= 0; up += size)
      if (order == 0) exchange(less, up, size), less += size, has_moved = true;
    for (; up <= down && (order = compare(down, first)) >= 0; down -= size)
      if (order == 0) exchange(down, greater, size), greater -= size, has_moved = true;
    if (up > down) break;
    exchange(up, down, size);
    has_moved = true;
  }
  if (!has_moved) return false;
  parts[0] = up - less;
  parts[1] = greater - down;
  size_t moved = min(less - first, parts[0]);
  exchange(first, up - moved, moved);
  moved = min(end - size - greater, parts[1]);
  exchange(up, end - moved, moved);
  return true;
}

void qsort(char *first, size_t count, size_t size, Compare *compare) {
  char *end = first + count * size;
  for (size_t parts[2]; count >= 7 && size; count = (size_t)(end - first) / size) {
    exchange(first, choose_pivot(first, count, size, compare), size);
    if (!partition(first, end, size, compare, parts)) break;
    // Only the smaller part takes more stack.
    if (parts[0] < parts[1]) {
      qsort(first, parts[0] / size, size, compare);
      first = end - parts[1];
    } else {
      qsort(end - parts[1], parts[1] / size, size, compare);
      end = first + parts[0];
    }
  }
  insertion_sort(first, end, size, compare);
}
