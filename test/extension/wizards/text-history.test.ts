import assert from 'node:assert/strict';
import { TextHistory } from '../../../extension/wizards/text-history';

describe("the wizards' undo", () => {
  function through(...texts: string[]) {
    const history = new TextHistory();
    texts.slice(1).forEach((text, index) => history.record(texts[index], text));
    return history;
  }

  it('goes back and forth between texts that recur', () => {
    const history = through('a', 'b', 'a');
    assert.equal(history.neighbour('a', -1), 'b');
    history.move(-1);
    history.move(1);
    assert.deepEqual([history.neighbour('a', -1), history.neighbour('a', 1)], ['b', undefined]);
  });

  it('follows an undo in the text editor', () => {
    const history = through('a', 'b', 'c');
    assert.deepEqual([history.neighbour('b', -1), history.neighbour('b', 1)], ['a', 'c']);
  });

  it('never discards what was typed', () => {
    assert.equal(through('a', 'b').neighbour('b and more', -1), undefined);
  });
});
