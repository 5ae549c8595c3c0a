// Mocha's usual report, followed by one line that a script can read.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- Mocha loads reporters with require.
const { reporters } = require('mocha');

module.exports = class extends reporters.Spec {
  epilogue() {
    super.epilogue();
    const { passes, failures, pending } = this.stats;
    console.log(`${passes} passed, ${failures} failed, ${pending} skipped`);
  }
};
