// Control transfers, and the standard requests of chapter 9 of the USB specification.
#include "device.h"

enum { STANDARD, CLASS, VENDOR };
enum { TO_DEVICE, TO_INTERFACE, TO_ENDPOINT };
enum {
  GET_STATUS,
  CLEAR_FEATURE,
  SET_FEATURE = 3,
  SET_ADDRESS = 5,
  GET_DESCRIPTOR,
  GET_CONFIGURATION = 8,
  SET_CONFIGURATION,
  GET_INTERFACE,
  SET_INTERFACE
};

struct Device rom_usb_dev;
#define self rom_usb_dev

NOINLINE static void report(int status, uint8_t *detail) {
  if (status == USB_RESET) self.configuration = 0;
  if (self.settings && self.settings->on_status) self.settings->on_status(status, detail);
}

// Enables the endpoints that the descriptor lists.
NOINLINE static bool set_configuration(uint8_t configuration) {
  uint8_t *item;
  int32_t size;
  if (configuration == 0) return self.configuration = 0, true;
  if (!usb_get_descriptor(CONFIGURATION_DESCRIPTOR << 8, 0, &size, &item) || item[5] != configuration) return false;
  for (uint8_t *end = item + size; item < end && item[0] > 0; item += item[0]) {
    if (item[1] != ENDPOINT_DESCRIPTOR) continue;
    usb_dc_ep_configure(
        &(EndpointSettings){.address = item[2], .type = item[3] & 3, .packet_size = item[4] | item[5] << 8});
    usb_dc_ep_enable(item[2]);
  }
  self.configuration = configuration;
  report(USB_CONFIGURED, &self.configuration);
  return true;
}

int usb_dev_get_configuration(void) { return self.configuration; }
void usb_dev_resume(int configuration) { set_configuration(configuration); }

NOINLINE static bool serve_standard_request(Setup *setup, int32_t *length, uint8_t **data) {
  uint8_t index = setup->index;
  bool is_for_endpoint = setup->recipient == TO_ENDPOINT;
  self.answer[0] = self.answer[1] = 0;
  *data = self.answer;
  *length = setup->request == GET_STATUS ? 2 : 1;
  switch (setup->request) {
    case GET_STATUS: return !is_for_endpoint || !usb_dc_ep_is_stalled(index, self.answer);
    case CLEAR_FEATURE: return !is_for_endpoint || (usb_dc_ep_clear_stall(index), report(USB_CLEAR_HALT, &index), true);
    case SET_FEATURE: return !is_for_endpoint || (usb_dc_ep_set_stall(index), report(USB_SET_HALT, &index), true);
    case SET_ADDRESS: return !usb_dc_set_address(setup->value);
    case GET_DESCRIPTOR: return usb_get_descriptor(setup->value, setup->index, length, data);
    case GET_CONFIGURATION: return self.answer[0] = self.configuration, true;
    case SET_CONFIGURATION: return set_configuration(setup->value);
    case GET_INTERFACE: return true;
    case SET_INTERFACE: return report(USB_INTERFACE, &index), true;
    default: return false;
  }
}

NOINLINE static void send_next_packet(void) {
  uint32_t sent = 0;
  if (self.remaining == 0) self.owes_empty_packet = false;
  usb_dc_ep_write(ENDPOINT_IN, self.data, self.remaining, &sent);
  self.data += sent, self.remaining -= sent;
}

static uint8_t *buffer_for(const Setup *setup) {
  return setup->kind == VENDOR ? self.settings->vendor_data : self.settings->class_data;
}

// Once all that the host has to send is here.
NOINLINE static void serve_request(void) {
  Setup *setup = &self.setup;
  const DeviceSettings *settings = self.settings;
  RequestHandler handler = setup->kind == STANDARD ? settings->custom_handler
                           : setup->kind == CLASS  ? settings->class_handler
                                                   : settings->vendor_handler;
  int32_t length = setup->length;
  self.data = buffer_for(setup);
  self.remaining = 0;
  bool is_served = handler && handler(setup, &length, &self.data) == 0;
  if (!is_served && !(setup->kind == STANDARD && serve_standard_request(setup, &length, &self.data)))
    return (void)usb_dc_ep_set_stall(ENDPOINT_IN);
  self.remaining = setup->is_to_host ? min(length, setup->length) : 0;
  self.owes_empty_packet = self.remaining < setup->length && self.remaining % MAX_PACKET_SIZE == 0;
  send_next_packet();
}

static void on_control_endpoint(uint8_t, int event) {
  Setup *setup = &self.setup;
  uint32_t read = 0;
  if (event == SENT_DATA) {
    if (setup->is_to_host && (self.remaining > 0 || self.owes_empty_packet)) send_next_packet();
  } else if (event == GOT_SETUP) {
    usb_dc_ep_read(0, setup, sizeof *setup, NULL);
    self.data = buffer_for(setup);
    self.remaining = setup->length;
    if (setup->is_to_host || setup->length == 0) serve_request();
    else if (!self.data || setup->length > MAX_PACKET_SIZE) usb_dc_ep_set_stall(0), usb_dc_ep_set_stall(ENDPOINT_IN);
  } else if (setup->is_to_host || self.remaining == 0) {
    // The host's empty packet that ends a read.
    usb_dc_ep_read_continue(0);
  } else {
    usb_dc_ep_read(0, self.data, self.remaining, &read);
    self.data += read;
    if ((self.remaining -= read) == 0) serve_request();
  }
}

int usb_set_config(const DeviceSettings *settings) { return settings ? self.settings = settings, 0 : -EINVAL; }

int usb_deconfig(void) {
  static const DeviceSettings NONE;
  self.settings = &NONE;
  return 0;
}

int usb_enable(const DeviceSettings *settings) {
  if (self.is_enabled) return 0;
  self.settings = settings;
  usb_dc_set_status_callback(report);
  usb_dc_attach();
  for (int index = 0; index < settings->endpoint_count; index++) {
    int result = usb_dc_ep_set_callback(settings->endpoints[index].address, settings->endpoints[index].callback);
    if (result) return result;
  }
  for (uint32_t address = 0; address <= ENDPOINT_IN; address += ENDPOINT_IN) {
    usb_dc_ep_configure(&(EndpointSettings){address, MAX_PACKET_SIZE, CONTROL_ENDPOINT});
    usb_dc_ep_set_callback(address, on_control_endpoint);
    usb_dc_ep_enable(address);
  }
  self.is_enabled = true;
  if (chip_usb_dw_did_persist()) usb_dev_resume(1);
  return 0;
}

int usb_disable(void) {
  if (self.is_enabled) usb_dc_detach();
  self.is_enabled = false;
  return 0;
}
