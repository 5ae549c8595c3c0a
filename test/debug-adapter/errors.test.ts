import assert from 'node:assert/strict';
import { errors } from '../../debug-adapter/errors';

describe("the adapter's errors", () => {
  it('stay on one line, whatever a name in the ELF holds', () => {
    const { message } = errors.readOnly('a\nb\x1b[2J');
    assert.equal(message, 'a\ufffdb\ufffd[2J is read-only: only the hardware changes it.');
  });
});
