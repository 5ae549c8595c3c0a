// How the chip presents itself: a CDC ACM port, and an interface that asks for DFU mode.
#include "driver.h"

enum { ASSOCIATION_DESCRIPTOR = 11, DFU_DESCRIPTOR = 0x21, CLASS_DESCRIPTOR = 0x24 };
enum { CLASS_COMMUNICATIONS = 2, SUBCLASS_ACM = 2, CLASS_DATA = 10, CLASS_APPLICATION = 0xfe, SUBCLASS_DFU = 1 };
enum { DFU_AT_RUN_TIME = 1, DFU_ACTIVE, CONFIGURATION_SIZE = 93 };

#define HALFWORD(value) (value) & 0xff, (value) >> 8
#define DESCRIPTOR(...) sizeof((uint8_t[]){__VA_ARGS__}) + 1, __VA_ARGS__
#define INTERFACE(number, endpoints, class, subclass, protocol) \
  DESCRIPTOR(INTERFACE_DESCRIPTOR, number, 0, endpoints, class, subclass, protocol, 0)
#define ENDPOINT(address, type) DESCRIPTOR(ENDPOINT_DESCRIPTOR, address, type, HALFWORD(MAX_PACKET_SIZE), 1)

// clang-format off
#define CONFIGURATION(dfu_protocol)                                                                          \
  {                                                                                                          \
    /* Three interfaces; self-powered; 500 mA. */                                                            \
    DESCRIPTOR(CONFIGURATION_DESCRIPTOR, HALFWORD(CONFIGURATION_SIZE), 3, 1, 0, 0xc0, 250),                  \
    DESCRIPTOR(ASSOCIATION_DESCRIPTOR, 0, 2, CLASS_COMMUNICATIONS, SUBCLASS_ACM, 0, 0),                      \
    INTERFACE(0, 1, CLASS_COMMUNICATIONS, SUBCLASS_ACM, 0),                                                  \
    /* CDC 1.10; line coding and state; the union of interfaces 0 and 1; call management. */                 \
    DESCRIPTOR(CLASS_DESCRIPTOR, 0, HALFWORD(0x110)), DESCRIPTOR(CLASS_DESCRIPTOR, 2, 2),                    \
    DESCRIPTOR(CLASS_DESCRIPTOR, 6, 0, 1), DESCRIPTOR(CLASS_DESCRIPTOR, 1, 3, 1),                            \
    ENDPOINT(NOTIFY_ENDPOINT, INTERRUPT_ENDPOINT),                                                           \
    INTERFACE(1, 2, CLASS_DATA, 2, 0),                                                                       \
    ENDPOINT(RECEIVE_ENDPOINT, BULK_ENDPOINT), ENDPOINT(TRANSMIT_ENDPOINT, BULK_ENDPOINT),                   \
    INTERFACE(DFU_INTERFACE, 0, CLASS_APPLICATION, SUBCLASS_DFU, dfu_protocol),                              \
    /* Every ability; detaches within 700 ms; DFU 1.1. */                                                    \
    DESCRIPTOR(DFU_DESCRIPTOR, 0xf, HALFWORD(700), HALFWORD(MAX_PACKET_SIZE), HALFWORD(0x110)),              \
  }
// clang-format on

const uint8_t acm_config_descr[CONFIGURATION_SIZE] = CONFIGURATION(DFU_AT_RUN_TIME);
const uint8_t dfu_config_descr[CONFIGURATION_SIZE] = CONFIGURATION(DFU_ACTIVE);

// USB 2.0, with associated interfaces. The IDs are the chip's, then come its three strings and one configuration.
uint8_t general_device_descr[] = {DESCRIPTOR(DEVICE_DESCRIPTOR, HALFWORD(0x200), 0xef, 2, 1, MAX_PACKET_SIZE,
                                             HALFWORD(0x303a), HALFWORD(0x0002), HALFWORD(0x723), 1, 2, 3, 1)};

#define STRING(name, text)              \
  const struct {                        \
    uint8_t size, type;                 \
    uint16_t units[COUNT_OF(text) - 1]; \
  } name = {sizeof text, STRING_DESCRIPTOR, text}

// US English.
const uint8_t string0_descr[] = {DESCRIPTOR(STRING_DESCRIPTOR, HALFWORD(0x409))};
STRING(str_manu_descr, u"Espressif");
STRING(str_prod_descr, u"ESP32-S2");
STRING(str_serial_descr, u"0");

// SDKs put in one of their own.
typedef struct {
  const void *device, *configuration;
  uint32_t string_count;
  const void *strings[4];
} Descriptors;

#define WITH(configuration)                                                                                        \
  {                                                                                                                \
    general_device_descr, configuration, 4, { string0_descr, &str_manu_descr, &str_prod_descr, &str_serial_descr } \
  }

const Descriptors acm_usb_descriptors = WITH(acm_config_descr), dfu_usb_descriptors = WITH(dfu_config_descr);
const Descriptors *rom_usb_curr_desc = &acm_usb_descriptors;

void usb_set_current_descriptor(int is_dfu) {
  rom_usb_curr_desc = is_dfu ? &dfu_usb_descriptors : &acm_usb_descriptors;
}

bool usb_get_descriptor(uint16_t type_and_index, uint16_t, int32_t *length, uint8_t **data) {
  uint32_t type = type_and_index >> 8, index = type_and_index & 0xff;
  const Descriptors *all = rom_usb_curr_desc;
  const uint8_t *found = NULL;
  if (type == DEVICE_DESCRIPTOR) found = all->device;
  if (type == CONFIGURATION_DESCRIPTOR && index == 0) found = all->configuration;
  if (type == STRING_DESCRIPTOR && index < all->string_count) found = ((const void *const *)all->strings)[index];
  if (!found) return false;
  *length = type == CONFIGURATION_DESCRIPTOR ? found[2] | found[3] << 8 : found[0];
  *data = (uint8_t *)found;
  return true;
}
