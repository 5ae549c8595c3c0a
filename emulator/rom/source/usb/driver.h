// The USB stack has three layers: the controller's driver (usb_dc_), the device (usb_) and the serial class (cdc_acm_).
#pragma once
#include "rom.h"

// Results are these, negated.
enum { EAGAIN = 11, EBUSY = 16, ENODEV = 19, EINVAL = 22, ENOTSUP = 134, ECANCELED = 140 };
enum { ENDPOINT_IN = 0x80, ENDPOINT_COUNT = 7, MAX_PACKET_SIZE = 64 };
enum { PERSIST = 1u << 31 };

enum {
  USB_ERROR,
  USB_RESET,
  USB_CONNECTED,
  USB_CONFIGURED,
  USB_DISCONNECTED,
  USB_SUSPEND,
  USB_RESUME,
  USB_INTERFACE,
  USB_SET_HALT,
  USB_CLEAR_HALT
};
enum { GOT_SETUP, GOT_DATA, SENT_DATA };
enum { CONTROL_ENDPOINT, ISOCHRONOUS_ENDPOINT, BULK_ENDPOINT, INTERRUPT_ENDPOINT };
enum { DEVICE_DESCRIPTOR = 1, CONFIGURATION_DESCRIPTOR, STRING_DESCRIPTOR, INTERFACE_DESCRIPTOR, ENDPOINT_DESCRIPTOR };
// The serial port's endpoints, and the interface through which a host asks for DFU mode.
enum {
  NOTIFY_ENDPOINT = ENDPOINT_IN | 5,
  RECEIVE_ENDPOINT = 3,
  TRANSMIT_ENDPOINT = ENDPOINT_IN | 4,
  DFU_INTERFACE = 2
};

typedef void (*EndpointCallback)(uint8_t endpoint, int event);
typedef void (*StatusCallback)(int status, uint8_t *detail);

typedef struct {
  uint8_t address;
  uint16_t packet_size;
  uint32_t type;
} EndpointSettings;

typedef struct {
  uint8_t recipient : 5, kind : 2, is_to_host : 1, request;
  uint16_t value, index, length;
} Setup;

// Returns 0 if it has dealt with the request.
typedef int (*RequestHandler)(Setup *setup, int32_t *length, uint8_t **data);

typedef struct {
  const void *description, *interface_description;
  void (*configure_interface)(uint8_t number);
  StatusCallback on_status;
  RequestHandler class_handler, vendor_handler, custom_handler;
  uint8_t *class_data, *vendor_data;
  uint8_t endpoint_count;
  const struct EndpointUse {
    EndpointCallback callback;
    uint8_t address;
  } *endpoints;
} DeviceSettings;

void usb_lock(void);
void usb_unlock(void);
int usb_wait(int microseconds);

int chip_usb_dw_init(void);
int chip_usb_dw_did_persist(void);
void chip_usb_dw_prepare_persist(void);
uint32_t chip_usb_get_persist_flags(void);
void chip_usb_set_persist_flags(uint32_t flags);
void chip_usb_detach(void);

int usb_dc_attach(void);
int usb_dc_detach(void);
int usb_dc_prepare_persist(void);
int usb_dc_set_address(uint8_t address);
int usb_dc_set_status_callback(StatusCallback callback);
void usb_dc_check_poll_for_interrupts(void);
int usb_dc_ep_configure(const EndpointSettings *settings);
int usb_dc_ep_enable(uint8_t address);
int usb_dc_ep_set_callback(uint8_t address, EndpointCallback callback);
int usb_dc_ep_set_stall(uint8_t address);
int usb_dc_ep_clear_stall(uint8_t address);
int usb_dc_ep_is_stalled(uint8_t address, uint8_t *is_stalled);
int usb_dc_ep_mps(uint8_t address);
int usb_dc_ep_write(uint8_t address, const void *data, uint32_t size, uint32_t *written);
int usb_dc_ep_write_would_block(uint8_t address);
int usb_dc_ep_read(uint8_t address, void *data, uint32_t size, uint32_t *read);
int usb_dc_ep_read_wait(uint8_t address, void *data, uint32_t size, uint32_t *read);
int usb_dc_ep_read_continue(uint8_t address);

bool usb_get_descriptor(uint16_t type_and_index, uint16_t language, int32_t *length, uint8_t **data);
int usb_set_config(const DeviceSettings *settings);
int usb_enable(const DeviceSettings *settings);
int usb_dev_get_configuration(void);
void usb_dev_resume(int configuration);
