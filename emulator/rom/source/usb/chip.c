// What the USB controller needs of the rest of the chip, and of an operating system.
#include "driver.h"
#include "efuse.h"
#include "system.h"

enum { PAD_DM = 19, PAD_DP = 20, SETTLING_TIME = 5000 };
enum { SIGNAL_ID = 64, SIGNAL_A_VALID, SIGNAL_B_VALID, SIGNAL_VBUS_VALID };

struct {
  void (*disable_interrupts)(void), (*enable_interrupts)(void);
  int (*wait)(int microseconds);
} s_usb_osglue;

static bool has_started, has_persisted;

void usb_lock(void) {
  if (s_usb_osglue.disable_interrupts) s_usb_osglue.disable_interrupts();
}

void usb_unlock(void) {
  if (s_usb_osglue.enable_interrupts) s_usb_osglue.enable_interrupts();
}

// Returns how long it took.
int usb_wait(int microseconds) {
  return s_usb_osglue.wait ? s_usb_osglue.wait(microseconds) : (ets_delay_us(microseconds), microseconds);
}

// The wrapper's version register is free to hold them, and lasts as long as the connection does.
uint32_t chip_usb_get_persist_flags(void) { return USB_WRAP.DATE.word; }
void chip_usb_set_persist_flags(uint32_t flags) { USB_WRAP.DATE.word = flags; }
int chip_usb_dw_did_persist(void) { return has_persisted; }

NOINLINE static void spare_in_resets(bool is_spared) {
  RTC_CNTL.USB_CONF.IO_MUX_RESET_DISABLE = is_spared;
  RTC_CNTL.USB_CONF.USB_RESET_DISABLE = is_spared;
}

void chip_usb_dw_prepare_persist(void) {
  if (!ets_efuse_usb_force_nopersist()) spare_in_resets(true);
}

NOINLINE static void connect_external_phy(void) {
  enum { FIRST_PAD = 33, INPUTS = 3 };
  // VP, VM and RCV come in; OEN, VPO and VMO go out.
  static const uint8_t SIGNALS[] = {61, 62, 63, 61, 63, 64};
  for (uint32_t index = 0; index < COUNT_OF(SIGNALS); index++) {
    uint32_t pad = FIRST_PAD + index;
    gpio_pad_select_gpio(pad);
    gpio_pad_unhold(pad);
    if (index >= INPUTS) gpio_matrix_out(pad, SIGNALS[index], false, false);
    else gpio_output_disable(pad), gpio_pad_input_enable(pad), gpio_matrix_in(pad, SIGNALS[index], false);
  }
}

NOINLINE static void connect_phy(void) {
  bool is_external = ets_efuse_usb_use_ext_phy();
  USB_WRAP.OTG_CONF.PHY_SEL = is_external;
  USB_WRAP.OTG_CONF.PAD_ENABLE = 1;
  if (is_external) return connect_external_phy();
  gpio_pad_set_drv(PAD_DM, 3);
  gpio_pad_set_drv(PAD_DP, 3);
}

// Only the first start after a reset can take over a connection.
int chip_usb_dw_init(void) {
  SYSTEM.PERIP_CLK_EN0.USB_CLK_EN = 1;
  SYSTEM.PERIP_RST_EN0.USB_RST = 0;
  if (!has_started && !USB_WRAP.OTG_CONF.PAD_ENABLE) chip_usb_set_persist_flags(0);
  has_persisted = !has_started && chip_usb_get_persist_flags() & PERSIST && !ets_efuse_usb_force_nopersist();
  has_started = true;
  if (!has_persisted) connect_phy();
  for (uint32_t signal = SIGNAL_ID; signal <= SIGNAL_VBUS_VALID; signal++)
    gpio_matrix_in(signal == SIGNAL_A_VALID ? INPUT_LOW : INPUT_HIGH, signal, false);
  spare_in_resets(false);
  ets_delay_us(SETTLING_TIME);
  return 1;
}

// Both lines low tell the host that nothing is there.
void chip_usb_detach(void) {
  uint32_t pads = 1 << PAD_DM | 1 << PAD_DP;
  USB_WRAP.OTG_CONF.word &= ~BITS(USB_WRAP.OTG_CONF, .PHY_SEL = 1, .PAD_ENABLE = 1);
  gpio_matrix_out(PAD_DM, SIGNAL_GPIO_OUT, false, false);
  gpio_matrix_out(PAD_DP, SIGNAL_GPIO_OUT, false, false);
  gpio_output_set(0, pads, pads, 0);
}
