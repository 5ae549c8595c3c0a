import assert from 'node:assert/strict';
import { range, Twins } from '../rom/hardware/twins';
import { image, paddedToSector, sha256, SigningKey } from '../rom/loader/images';
import { requireFirmwareSet } from '../support/firmware-set';

/** RAM for what the two use as scratch. */
const UNCOMPARED = 0x3ffd0000;

describe("the built-in ROM's loader and USB routines, beside Espressif's", () => {
  requireFirmwareSet();

  it('map, configure and verify a bootloader alike', () => {
    const key = new SigningKey();
    const body = paddedToSector(image());
    const block = key.signatureBlock(body);
    const twins = new Twins({
      firmware: { flash: [{ address: 0x1000, data: Buffer.concat([body, block]) }], flashSize: 1 << 20 },
    });
    twins.run('uartAttach', 0);
    twins.run('Uart_Init', 0, 80e6);
    for (const name of ['ets_install_uart_printf', 'Cache_MMU_Init', 'Cache_Set_Default_Mode', 'Cache_UnMask_Drom0'])
      twins.run(name);
    twins.run('spi_flash_attach', 0, 0);
    const mapping = twins.allocate(8);
    for (const offset of [0x1004, 0x1fff0, 0x20004]) twins.call('ets_loader_map_range', mapping, offset, 0x20, 0);

    // The accelerators' registers and the mapping tell only how the work was done.
    twins.ignored = /^(SHA|RSA|MMU_TABLE|SYSTEM.PERIP|SYSTEM.RSA)/;
    const keys = twins.allocate([twins.allocate(key.digest), 0, 0, 0]);
    twins.call('ets_secure_boot_verify_bootloader_with_keys', twins.allocate(32), keys, 0);
    twins.run('ets_sha_enable');
    for (const [digest, verified] of [
      [sha256(body), twins.allocate(32)],
      [sha256(block), UNCOMPARED],
    ] as const)
      twins.call('ets_rsa_pss_verify', key.publicPart, block.subarray(812, 1196), digest, verified);
    twins.both((bench) => bench.poke(UNCOMPARED, key.encodedMessage(block)));
    assert.equal(twins.call('ets_emsa_pss_verify', UNCOMPARED, sha256(body), UNCOMPARED + 512), 1);
    const header = twins.allocate(image({ header: { 2: 3, 3: 0x21, 10: 0xab } }));
    for (const isLegacy of [0, 1]) twins.run('ets_config_flash_by_image_hdr', header, header + 8, isLegacy);
    twins.assertSameOutput();
  });

  it('give the same USB descriptors', () => {
    const twins = new Twins();
    const [length, data] = [twins.allocate(4), twins.allocate(4)];
    for (const isDfu of [1, 0]) {
      twins.run('usb_set_current_descriptor', isDfu);
      for (const wanted of [0x100, 0x200, 0x600, ...range(5, 0x300)]) {
        twins.call('usb_get_descriptor', wanted, 0, length, data);
        const [ours, theirs] = twins.benches.map((bench) => bench.peek(bench.read(data), bench.read(length)));
        assert.deepEqual(ours, theirs);
      }
    }
  });

  it('set the USB controller up alike', () => {
    const twins = new Twins();
    // Commands, events, and a FIFO that the controller does not have.
    twins.ignored = /^USB.(GRSTCTL|GINTSTS)|^3f480114/;
    twins.call('cdc_acm_init', UNCOMPARED, 256);
    for (const [address, size, type] of [
      [0x81, 32, 3],
      [0x02, 64, 2],
      [0x83, 65, 2],
      [0x87, 8, 2],
      [0x06, 8, 0],
    ]) {
      const settings = twins.allocate([address | (size << 16), type]);
      if (twins.call('usb_dc_ep_check_cap', settings) !== 0) continue;
      twins.call('usb_dc_ep_configure', settings);
      for (const action of ['enable', 'mps', 'set_stall', 'is_stalled', 'clear_stall', 'flush', 'halt'])
        twins.call(`usb_dc_ep_${action}`, address, [0]);
    }
    for (const address of [5, 200]) twins.call('usb_dc_set_address', address);
    twins.call('usb_dc_prepare_persist');
    twins.run('chip_usb_set_persist_flags', 1 << 31);
    for (const name of ['chip_usb_get_persist_flags', 'chip_usb_dw_did_persist', 'usb_disable']) twins.call(name);
  });
});
