import { killDuringSaves } from '../debug-adapter/host/kill-during-saves';
import { useFolders } from '../examples/example';

describe('saved flash and eFuses', () => {
  const newFolder = useFolders();

  it('are whole after each of 200 kills during saves', () => killDuringSaves(200, newFolder));
});
