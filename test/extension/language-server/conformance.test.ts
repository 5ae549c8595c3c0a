// Expected behaviour and error codes are from the Language Server Protocol, 3.17.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { useLanguageServer } from './lsp-client';

const MISTAKE = '{ "version": 1, "pins": { "GPIO4": { "function": "out‸pu" } } }';

describe('the language server in an editor that declares no capabilities', () => {
  const open = useLanguageServer({ capabilities: {} });

  it('sends no snippets, Markdown or commands', async () => {
    const items = await (await open('{ "version": 1, "pi‸" }')).ask('completion');
    const pins = items.find(({ label }: { label: string }) => label === 'pins');
    assert.deepEqual([pins.textEdit.newText, pins.insertTextFormat, pins.command], ['"pins": {  }', 1, undefined]);
    const config = await open('{ "version": 1, "efuses": { "DIS_‸USB": 1 } }');
    const { contents } = await config.ask('hover');
    assert.equal(contents.kind, 'plaintext');
    assert.match(contents.value, /^DIS_USB: [^\\*`]*$/);
    assert.deepEqual(await config.ask('documentLink'), []);
    assert.equal(open.capabilities.codeActionProvider, false);
  });
});

describe('the language server', () => {
  const open = useLanguageServer();

  it('counts columns in UTF-16, and keeps a position past the end of a line on that line', async () => {
    const { range } = await (await open('/* 😀 */ GPIO_OUT‸_REG', 'c')).ask('hover');
    assert.deepEqual([range.start.character, range.end.character], [9, 21]);
    const short = await open('\n          GPIO_OUT_REG\n', 'c');
    for (let character = 0; character < 40; character++)
      assert.equal(await short.ask('hover', { position: { line: 0, character } }), null);
  });

  it('checks the file under any scheme', async () => {
    for (const uri of ['untitled:esp32s2.json', 'git:/a/esp32s2.json?HEAD', 'file:///a%2Fb/esp32s2.json'])
      assert.equal((await (await open.at(uri, MISTAKE)).diagnostics).length, 1, uri);
  });

  it('offers only the kinds of action that are asked for', async () => {
    const config = await open(MISTAKE);
    assert.ok((await config.ask('codeAction', { context: { diagnostics: [], only: ['quickfix'] } })).length > 0);
    assert.equal(await config.ask('codeAction', { context: { diagnostics: [], only: ['source.fixAll'] } }), null);
  });

  it('refuses requests after a shutdown, and then exits with 0', async () => {
    const config = await open(MISTAKE);
    await open.connection.sendRequest('shutdown');
    await assert.rejects(config.ask('hover'), { code: -32600 });
    void open.connection.sendNotification('exit');
    assert.equal((await once(open.server, 'exit'))[0], 0);
  });
});
