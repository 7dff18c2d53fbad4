// Preloaded into a command, this stops it once a temporary output in its working folder is well begun, says
// "held", and goes on only when the file that RELEASE names appears. So a test kills it in a known state.
const fs = process.getBuiltinModule('node:fs');
const { writeSync } = fs;

const isWellBegun = () =>
  fs
    .globSync(['.pechat-*', '.pechat-*/**'], { withFileTypes: true })
    .some((entry) => fs.statSync(`${entry.parentPath}/${entry.name}`).size > 2e6);

let wasHeld = false;
// SQLite writes a backup's bytes itself, so that one is caught when it is flushed.
for (const name of ['writeSync', 'fsyncSync']) {
  const original = fs[name];
  fs[name] = (...args) => {
    if (!wasHeld && isWellBegun()) {
      wasHeld = true;
      writeSync(1, 'held\n');
      const nothing = new Int32Array(new SharedArrayBuffer(4));
      while (!fs.existsSync(process.env.RELEASE)) Atomics.wait(nothing, 0, 0, 10);
    }
    return original(...args);
  };
}
