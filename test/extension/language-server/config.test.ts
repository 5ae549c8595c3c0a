import fc from 'fast-check';
import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { assertAsyncProperty } from '../../support/properties';
import { useLanguageServer } from './lsp-client';

describe('the language server on esp32s2.json', () => {
  const open = useLanguageServer();
  const labels = async (marked: string) => (await (await open(marked)).ask('completion')).map(({ label }) => label);
  const hover = async (marked: string) => (await (await open(marked)).ask('hover'))?.contents.value;

  it('marks exact ranges, follows typing, and clears them on closing', async () => {
    const file = await open('{ // 💡\r\n  "pins": { /* 💡 */ "gpio0": { "pul": "up" } }\r\n}');
    const shown = (await file.diagnostics).map(({ range, severity, code }) => [
      file.document.getText(range),
      severity,
      code,
    ]);
    assert.deepEqual(shown, [
      ['"gpio0"', 2, 'strap-pin'],
      ['"pul"', 1, 'unknown-key'],
    ]);
    assert.deepEqual(await file.notify('didChange', { contentChanges: [{ text: '{}' }] }), []);
    assert.equal((await file.notify('didChange', { contentChanges: [{ text: '{' }] })).length, 1);
    assert.deepEqual(await file.notify('didClose'), []);
  });

  it('marks a key file that is not there', async () => {
    const file = await open('{ "efuses": { "KEY0": { "file": "absent.bin" } } }');
    const [{ range }] = (await file.diagnostics).filter(({ code }) => code === 'key-file');
    assert.equal(file.document.getText(range), '"absent.bin"');
  });

  const COMPLETIONS: [string, string[]][] = [
    ['{ "version": 1, ‸ "pins": {} }', ['clocks', 'console', 'wifi', 'efuses', 'board']],
    ['{ "pins": { "4": { "pull": "up", "l‸" } } }', ['function', 'drive', 'openDrain', 'label']],
    ['{ "pins": { "4": { "pull": ‸ } } }', ['up', 'down', 'none']],
    ['{ "clocks": { "cpu": { "mhz": ‸, "source": "pll" } } }', ['80', '160', '240']],
    ['{ "clocks": { "pll": { "mhz": 320 }, "cpu": { "source": "pll", "mhz": 1‸ } } }', ['80', '160']],
    ['{ "clocks": { "slow": { "source": "xtal32k", ‸ } } }', []],
    ['{ "clocks": { "slow": { "source": "rc", ‸ } } }', ['divider']],
    ['{ "board": { "parts": [{ ‸ }] } }', ['type']],
    ['{ "board": { "parts": [{ "type": "led" }, { "type": "Encoder", "‸" }] } }', ['id', 'pinA', 'pinB']],
    ['{ "efuses": { "DIS_USB": ‸ } }', ['0', '1']],
    ['{ "wifi": t‸ }', ['true', 'false']],
    ['{ // a ‸\n}', []],
    ['{ "nothing": { ‸ } }', []],
  ];
  for (const [marked, expected] of COMPLETIONS)
    it(`completes ${JSON.stringify(marked)}`, async () => assert.deepEqual(await labels(marked), expected));

  it('offers only free pads, and only the functions that a pad can have', async () => {
    const pads = await labels('{ "pins": { "io4": {}, "‸" } }');
    assert.deepEqual(
      ['GPIO4', 'GPIO5', 'GPIO22', 'GPIO30', 'GPIO46'].filter((name) => pads.includes(name)),
      ['GPIO5', 'GPIO46'],
    );
    const on = async (pad: number) => {
      const offered = await labels(`{ "pins": { "${pad}": { "function": "‸" }, "5": { "function": "U1RXD" } } }`);
      return ['input', 'output', 'U1TXD', 'U1RXD', 'U1CTS', 'MTCK', 'ADC1_CH3'].filter((name) =>
        offered.includes(name),
      );
    };
    assert.deepEqual(await on(46), ['input', 'U1CTS']);
    assert.deepEqual(await on(4), ['input', 'output', 'U1TXD', 'U1CTS', 'ADC1_CH3']);
    assert.deepEqual(await on(39), ['input', 'output', 'U1TXD', 'U1CTS', 'MTCK']);
  });

  const INSERTIONS = [
    ['{ "cl‸" "pins": {} }', 'clocks', '{ "clocks": { $1 }, "pins": {} }'],
    ['{ "cl‸ocs": {} }', 'clocks', '{ "clocks": {} }'],
    ['{ "console": "u‸ }', 'usb', '{ "console": "usb" }'],
    [
      '{ "board": { "parts": [{ "type": "wire", "pins": [1, ‸] }] } }',
      'GPIO2',
      '{ "board": { "parts": [{ "type": "wire", "pins": [1, "GPIO2"] }] } }',
    ],
  ];
  for (const [marked, label, expected] of INSERTIONS) {
    it(`puts ${label} into ${marked}`, async () => {
      const file = await open(marked);
      const { textEdit } = (await file.ask('completion')).find((item) => item.label === label);
      assert.equal(TextDocument.applyEdits(file.document, [textEdit]), expected);
    });
  }

  it('describes pads, signals, clocks and eFuses', async () => {
    assert.match(await hover('{ "pins": { "‸17": {} } }'), /GPIO17[^]*`U1TXD`, `ADC2_CH6`, `DAC_1`/);
    assert.match(await hover('{ "pins": { "8": { "function": "I2C‸EXT0_SDA" } } }'), /input 30 and output 30/);
    assert.match(await hover('{ "clocks": { "c‸pu": { "source": "pll", "mhz": 240 } } }'), /240 MHz.*80 MHz/);
    assert.match(await hover('{ "efuses": { "UART_PRINT_C‸ONTROL": 3 } }'), /BLOCK0, bits 135:134/);
    assert.equal(await hover('{ "const‸ructor": 1 }'), undefined);
  });

  it('keeps a label as text', async () => {
    const label = JSON.stringify('[a](command:x)\n# <b> $(zap)');
    assert.equal(
      (await hover(`{ "pins": { "‸4": { "label": ${label} } } }`)).split('\n')[0],
      String.raw`**GPIO4**: \[a\]\(command\:x\) \# \<b\> \$\(zap\)`,
    );
  });

  const FIXES = [
    ['{ "bo‸rad": {} /* a */ }', 'Change to "board"', '{ "board": {} /* a */ }'],
    [
      '{ "efuses": { "UART_PRINT_CON‸TRL": 3 } }',
      'Change to "UART_PRINT_CONTROL"',
      '{ "efuses": { "UART_PRINT_CONTROL": 3 } }',
    ],
    ['{ "version": 1 // a\n "pi‸ns": {} }', 'Add the comma', '{ "version": 1, // a\n "pins": {} }'],
    ['{ "board": { "flashMB": 0x‸10 } }', 'Change to "0x10"', '{ "board": { "flashMB": "0x10" } }'],
    [
      '{ "clocks": { "cpu": { "source": "pll", "mhz": 1‸00 } } }',
      'Set "mhz" to 160',
      '{ "clocks": { "cpu": { "source": "pll", "mhz": 160 } } }',
    ],
    [
      '{ "pins": { "46": { /* a */ "function": "U1‸TXD" } } }',
      'Move to GPIO17',
      '{ "pins": { "GPIO17": { /* a */ "function": "U1TXD" } } }',
    ],
    [
      '{ "pins": { "2‸6": {} }, "board": { "psramMB": 2 } }',
      'Say that the board has no PSRAM',
      '{ "pins": { "26": {} }, "board": { "psramMB": 0 } }',
    ],
    ['{ "version": 1, "x‸yzzy": 2 }', 'Remove "xyzzy"', '{ "version": 1 }'],
    ['‸', 'Start the file', '{\n  "version": 1\n}\n'],
  ];
  for (const [marked, title, expected] of FIXES) {
    it(`offers: ${title}`, async () => {
      const file = await open(marked);
      const actions = await file.ask('codeAction');
      const action = actions.find((each) => each.title === title);
      assert.ok(action, actions.map((each) => each.title).join());
      assert.equal(TextDocument.applyEdits(file.document, action.edit.changes[file.uri]), expected);
    });
  }

  it('links to the right wizard, however the folder is named', async () => {
    const file = await open(
      '{ "pins": { "io4": {} }, "clocks": { "cpu": {} }, "efuses": { "MAC": 1 } }',
      'jsonc',
      'a%20(100%25)',
    );
    const links = (await file.ask('documentLink')).map(({ range, target }) => {
      const [command, query] = target.split('?');
      const [uri, selected] = JSON.parse(decodeURIComponent(decodeURIComponent(query)));
      assert.equal(uri, file.uri);
      return [file.document.getText(range), command, selected].join(' ');
    });
    assert.deepEqual(links.slice(3), [
      'io4 command:esp32s2.configurePins GPIO4',
      'cpu command:esp32s2.configureClocks cpu',
      'MAC command:esp32s2.configureEfuses MAC',
    ]);
  });

  it('offers the usual choices beside a value that is an object', async () => {
    assert.deepEqual(await labels('{ "board": { "parts": [{ "type": {}, ‸ }] } }'), []);
    assert.deepEqual(await labels('{ "clocks": { "apll": { "mhz": [{}] }, "cpu": { "source": "pll", "mhz": ‸ } } }'), [
      '80',
      '160',
      '240',
    ]);
    assert.deepEqual(await labels('{ "clocks": { "cpu": { "source": {}, "mhz": ‸ } } }'), ['80', '160', '240']);
  });

  it('answers anywhere in a half-typed file', async () => {
    const whole = `{ "pins": { "30": { "function": "U1RXD", "label": "a" } }, "clocks": { "cpu": { "source": "apll", "mhz": 9 } },
      "efuses": { "MAC": 1 }, "board": { "parts": [{ "type": "wire", "pins": [1, 30] }, null] } } // end`;
    const tokens = whole.match(/"[^"]*"|\w+|[^]/g)!;
    const typed = fc.constantFrom('', '"', '{', '}', '[', ']', ',', ':', 'null', '{}', '[{}]', '/*', '"__proto__": ');
    const change = fc.tuple(fc.nat(tokens.length), fc.nat(3), fc.oneof(typed, fc.constantFrom(...tokens)));
    const text = fc
      .tuple(fc.array(change, { minLength: 1, maxLength: 4 }), fc.nat(whole.length))
      .map(([changes, cursor]) => {
        const changed = changes.reduce((all, [at, cut, added]) => all.toSpliced(at, cut, added), tokens).join('');
        return `${changed.slice(0, cursor)}‸${changed.slice(cursor)}`;
      });
    await assertAsyncProperty(
      fc.asyncProperty(text, async (marked) => {
        const file = await open(marked);
        await file.ask('hover');
        for (const method of ['completion', 'codeAction', 'documentLink'])
          assert.ok(Array.isArray(await file.ask(method)));
      }),
      { numRuns: 200, examples: [[`${'['.repeat(50_000)}‸`], ['[{}]‸{']] },
    );
  });
});
