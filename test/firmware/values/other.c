// What data.c only declares, and a static with the name of one of its own.
struct hidden { int secret; };

static struct hidden the_one = {42};
static volatile int count = 70;

struct hidden *make_hidden(void) { return &the_one; }

int other_count(void) { return count; }
