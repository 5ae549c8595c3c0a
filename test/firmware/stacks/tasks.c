// A kernel's data with FreeRTOS's names and layout, and just enough code to run each task once.
#include <stdint.h>

typedef struct Item {
  uint32_t value;
  struct Item *next, *previous;
  void *owner, *container;
} Item;

typedef struct {
  uint32_t count;
  Item *index;
  struct {
    uint32_t value;
    Item *next, *previous;
  } end;
} List;

typedef struct tskTaskControlBlock {
  uint32_t *pxTopOfStack;
  uint32_t xMPUSettings;
  Item xStateListItem, xEventListItem;
  uint32_t uxPriority;
  uint8_t *pxStack;
  char pcTaskName[24];
  uint8_t *pxEndOfStack;
  uint8_t ucNotifyState[2];
} Task;

enum { TASK_COUNT = 6, STACK_SIZE = 2048, LAST = 3 };
Task tasks[TASK_COUNT];
__attribute__((aligned(16))) uint8_t stacks[TASK_COUNT][STACK_SIZE];
static Task before_scheduler;
Task *volatile pxCurrentTCB = &before_scheduler;
List pxReadyTasksLists[8], xDelayedTaskList1, xSuspendedTaskList, xTasksWaitingTermination, queue;
volatile int xSchedulerRunning, turn;

void vPortYield(void), descend(int depth, int interrupts), done(void), report(void);

void vTaskSwitchContext(void) { pxCurrentTCB = &tasks[turn++]; }

static void yielding(void) {
  vPortYield();
  done();
}
static void preempted(void) { descend(2, 1 << 7); }
static void finishing(void) {
  done();
  report(); // the report
  for (;;) {}
}

static void insert(List *list, Item *item) {
  Item *end = (Item *)&list->end;
  if (list->count++ == 0) end->next = end->previous = end;
  item->next = end;
  item->previous = end->previous;
  item->container = list;
  end->previous = end->previous->next = item;
}

static Task *create(int index, const char *name, void (*code)(void), uint32_t priority, List *list) {
  Task *task = &tasks[index];
  for (int at = 0; name[at]; at++) task->pcTaskName[at] = name[at];
  for (int at = 0; at < STACK_SIZE - 256; at += 4) *(volatile uint32_t *)&stacks[index][at] = 0xa5a5a5a5;
  task->pxStack = stacks[index];
  task->pxEndOfStack = stacks[index] + STACK_SIZE;
  uint32_t *frame = task->pxTopOfStack = (uint32_t *)(task->pxEndOfStack - 256), *top = frame + 48;
  frame[0] = 1;
  frame[1] = (uint32_t)code;
  frame[2] = 0x50030; // As if after a CALL4.
  frame[4] = (uint32_t)top;
  top[-3] = (uint32_t)task->pxEndOfStack;
  task->uxPriority = priority;
  task->xStateListItem.owner = task->xEventListItem.owner = task;
  insert(list, &task->xStateListItem);
  return task;
}

void start_tasks(void) {
  create(0, "sleeper", yielding, 5, &xDelayedTaskList1);
  insert(&queue, &create(1, "reader", preempted, 4, &xSuspendedTaskList)->xEventListItem);
  create(2, "a task with a long name", yielding, 3, &xSuspendedTaskList)->ucNotifyState[1] = 1;
  create(LAST, "worker", finishing, 2, &pxReadyTasksLists[2]);
  create(4, "new", yielding, 2, &pxReadyTasksLists[2]);
  create(5, "parked", yielding, 1, &xSuspendedTaskList);
  xSchedulerRunning = 1;
  __asm__ volatile("wur %0, threadptr" : : "r"(tasks));
  vPortYield();
}
