// Mocha's usual report, followed by one line that a script can read.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- Mocha loads reporters with require.
const { reporters } = require('mocha');

module.exports = class extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.on('retry', (test, error) => console.log(`    Trying "${test.title}" again, after: ${error.stack}`));
  }

  epilogue() {
    super.epilogue();
    const { passes, failures, pending } = this.stats;
    console.log(`${passes} passed, ${failures} failed, ${pending} skipped`);
  }
};
