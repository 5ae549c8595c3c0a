import assert from 'node:assert/strict';
import fc from 'fast-check';
import { lineMatcher, textMatcher, Transcript, type Matcher } from '../../library/transcript';
import { assertProperty } from '../support/properties';

function printed(bytes: Iterable<number>, transcript = new Transcript()) {
  for (const byte of bytes) transcript.add(byte);
  return transcript;
}

const find = <T>(transcript: Transcript, matcher: Matcher<T>, coming = '') =>
  transcript.find(
    matcher,
    () => printed(Buffer.from(coming), transcript),
    () => {},
  );

describe("the library's transcript", () => {
  it('decodes any bytes as Node does', () => {
    const pieces = fc.oneof(
      fc.uint8Array(),
      fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)),
    );
    assertProperty(
      fc.property(fc.array(pieces), (parts) => {
        const bytes = Buffer.concat([...parts, Buffer.from('.')]);
        assert.equal(printed(bytes).text, bytes.toString());
      }),
    );
  });

  it('goes back to the middle of a character', () => {
    const transcript = printed([0xe2, 0x84]);
    const saved = transcript.save();
    assert.equal(printed([0x83], transcript).text, '℃');
    transcript.restore(saved);
    assert.equal(printed([0x89], transcript).text, '℉');
  });

  it('finds each text once, also across the start of a wait, and keeps its place after a miss', () => {
    const transcript = printed(Buffer.from('ok ok o'));
    assert.equal(find(transcript, textMatcher('no')), undefined);
    const found = ['', '', '', 'k 🙂', ''].map((coming) => find(transcript, textMatcher('ok'), coming));
    assert.deepEqual(found, [true, true, undefined, true, undefined]);
    assert.equal(find(transcript, textMatcher('🙂')), true);
  });

  it('tries a pattern on whole lines only, whatever its flags', () => {
    const [transcript, pattern] = [new Transcript(), /(\d+)$/gy];
    assert.equal(find(transcript, lineMatcher(pattern), 'none\r\ncount 1'), undefined);
    assert.equal(find(transcript, lineMatcher(pattern), '23\r\n')?.[1], '123');
  });
});
