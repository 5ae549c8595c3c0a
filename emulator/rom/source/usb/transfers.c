// Data on the other endpoints, by the packet or by the transfer.
#include "device.h"

enum { TRANSFER_WRITES = 2, TRANSFER_NEEDS_NO_EMPTY_PACKET = 4 };

int usb_write(uint8_t endpoint, const void *data, uint32_t size, uint32_t *written) {
  return usb_dc_ep_write(endpoint, data, size, written);
}
int usb_write_would_block(uint8_t endpoint) { return usb_dc_ep_write_would_block(endpoint); }
int usb_read(uint8_t endpoint, void *data, uint32_t size, uint32_t *read) {
  return usb_dc_ep_read(endpoint, data, size, read);
}
int usb_ep_read_wait(uint8_t endpoint, void *data, uint32_t size, uint32_t *read) {
  return usb_dc_ep_read_wait(endpoint, data, size, read);
}
int usb_ep_read_continue(uint8_t endpoint) { return usb_dc_ep_read_continue(endpoint); }
int usb_ep_set_stall(uint8_t endpoint) { return usb_dc_ep_set_stall(endpoint); }
int usb_ep_clear_stall(uint8_t endpoint) { return usb_dc_ep_clear_stall(endpoint); }

// The one under way on an endpoint, or a free one.
NOINLINE static Transfer *find(bool is_busy, uint8_t endpoint) {
  for (Transfer *transfer = rom_usb_dev.transfers; transfer < *(&rom_usb_dev.transfers + 1); transfer++) {
    if (transfer->is_busy == is_busy && (!is_busy || transfer->endpoint == endpoint)) return transfer;
  }
  return NULL;
}

NOINLINE static void finish(Transfer *transfer, int result) {
  transfer->is_busy = false;
  if (transfer->callback) transfer->callback(transfer->endpoint, result, transfer->context);
}

NOINLINE static void advance(Transfer *transfer) {
  uint32_t count = 0, packet = usb_dc_ep_mps(transfer->endpoint);
  bool writes = transfer->flags & TRANSFER_WRITES;
  if (writes && transfer->remaining == 0) {
    // A transfer of whole packets ends with an empty one.
    if (transfer->flags & TRANSFER_NEEDS_NO_EMPTY_PACKET || transfer->done % packet)
      return finish(transfer, transfer->done);
    transfer->flags |= TRANSFER_NEEDS_NO_EMPTY_PACKET;
  }
  int result = writes ? usb_dc_ep_write(transfer->endpoint, transfer->data, transfer->remaining, &count)
                      : usb_dc_ep_read_wait(transfer->endpoint, transfer->data, transfer->remaining, &count);
  if (result) return finish(transfer, result);
  transfer->data += count, transfer->done += count, transfer->remaining -= count;
  if (writes) return;
  if (count < packet || transfer->remaining == 0) finish(transfer, transfer->done);
  else usb_dc_ep_read_continue(transfer->endpoint);
}

void usb_transfer_ep_callback(uint8_t endpoint, int) {
  Transfer *transfer = find(true, endpoint);
  if (transfer) advance(transfer);
}

int usb_transfer(uint8_t endpoint, uint8_t *data, size_t size, uint32_t flags, TransferCallback callback,
                 void *context) {
  uint32_t waiting = 0;
  usb_lock();
  Transfer *transfer = find(true, endpoint) ? NULL : find(false, 0);
  if (transfer) *transfer = (Transfer){data, size, 0, callback, context, endpoint, flags, true};
  usb_unlock();
  if (!transfer) return -EBUSY;
  if (!(flags & TRANSFER_WRITES)) usb_dc_ep_read_wait(endpoint, NULL, 0, &waiting);
  if (flags & TRANSFER_WRITES || waiting) return advance(transfer), 0;
  int result = usb_dc_ep_read_continue(endpoint);
  if (result) transfer->is_busy = false;
  return result;
}

void usb_cancel_transfer(uint8_t endpoint) {
  Transfer *transfer = find(true, endpoint);
  if (transfer) finish(transfer, -ECANCELED);
}

static void note_result(uint8_t, int result, void *context) { *(volatile int *)context = result; }

int usb_transfer_sync(uint8_t endpoint, uint8_t *data, size_t size, uint32_t flags) {
  volatile int result = INT32_MIN;
  int refusal = usb_transfer(endpoint, data, size, flags, note_result, (void *)&result);
  while (!refusal && result == INT32_MIN) {
    usb_lock();
    usb_dc_check_poll_for_interrupts();
    usb_unlock();
  }
  return refusal ?: result;
}
