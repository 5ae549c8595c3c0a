import assert from 'node:assert/strict';
import { useLanguageServer } from './lsp-client';

describe('the language server in C, C++ and Rust', () => {
  const open = useLanguageServer();
  const hover = async (marked: string, language = 'c') =>
    (await (await open(marked, language)).ask('hover'))?.contents.value;

  it("lists a register's addresses and fields", async () => {
    const text = await hover('REG_READ(UART_CLK‸DIV_REG(0));');
    assert.match(text, /UART0 at `0x3f400014` and `0x60000014`\\\nUART1 at `0x3f410014` and `0x60010014`/);
    assert.match(
      text.replaceAll('&emsp;', ''),
      /\| 19:0 \| `CLKDIV` \| R\/W \| 0x2b6 \|.*\n\| 23:20 \| `CLKDIV_FRAG` \|/,
    );
  });

  const NAMES: [string, string, number][] = [
    ['c', 'DPORT_CPU_PER_‸CONF_REG', 0x3f4c0018],
    ['c', 'SYSTEM_CPU_PER_‸CONF_REG', 0x3f4c0018],
    ['c', 'APB_CTRL_‸TICK_CONF_REG', 0x3f426004],
    ['c', 'LEDC_LSCH1_‸DUTY_REG', 0x3f41901c],
    ['c', '// LEDC_CHn_‸CONF0_REG', 0x3f419000],
    ['c', '// TIMG_Tx‸LO_REG', 0x3f41f004],
    ['c', 'RTC_GPIO_‸OUT_REG', 0x3f408400],
    ['c', 'PERIPHS_IO_MUX_‸MTCK_U', 0x3f4090a0],
    ['rust', 'p.LEDC.ch_‸conf1(2)', 0x3f419034],
    ['c', 'UART1.clk_‸div.div_int = 1;', 0x3f410014],
    ['c', 'GPIO.out_w1ts = GPIO.pin[4].int_‸type;', 0x3f404084],
    ['c', 'GPIO.func_out‸_sel_cfg[pin].val', 0x3f404554],
    ['c', 'TIMERG1.hw_timer[1].con‸fig', 0x3f420024],
    ['c', 'LEDC.channel_group[mode].channel[2].‸duty.duty', 0x3f419030],
    ['cpp', 'void f(i2c_dev_t *hw) { hw->c‸tr.val = 0; }', 0x3f413004],
    ['rust', 'peripherals.UART1\n  .clk‸div()\n  .read()', 0x3f410014],
    ['rust', 'TIMG0::regs().t(1).con‸fig().modify(|_, w| w)', 0x3f41f024],
    ['rust', 'unsafe { &*GPIO::ptr() }.out_‸w1tc.write(f)', 0x3f40400c],
    ['rust', 'let serial = p.UART1; serial.sta‸tus().read()', 0x3f41001c],
    ['c', '*(int *)0x3F40‸4004UL', 0x3f404004],
    ['cpp', "0x6000'40‸04", 0x3f404004],
    ['rust', '0x6001_00‸16u32', 0x3f410014],
    ['c', '0x6180‸0040', 0x61800040],
  ];
  for (const [language, marked, address] of NAMES) {
    it(`finds ${JSON.stringify(marked)}`, async () =>
      assert.equal(Number(/0x\w{8}/.exec(await hover(marked, language))?.[0]), address));
  }

  it('names a block that has no model', async () => assert.match(await hover('0x6000‸7004'), /FRC timer.*0x004/));

  it('says nothing of other names and numbers', async () => {
    for (const marked of [
      'sta‸tus',
      'reply.sta‸tus',
      'GPIO_NUM‸_4',
      'SPI_CMD‸_REG(2)',
      'UART0.wr‸ite(1)',
      '0x3ffb‸0000',
      '0x600c‸0018',
    ])
      assert.equal(await hover(marked), undefined, marked);
  });
});
