// What a process holds, read from /proc.
const fs = require('node:fs');
const { median } = require('../../dist/src/base/arrays');

function usageOf(pid) {
  const files = fs.readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return 'closed meanwhile';
    }
  });
  const status = (name) =>
    Number(new RegExp(`${name}:\\s+(\\d+)`).exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  return {
    memoryMb: Math.round(status('VmRSS') / 1024),
    threads: status('Threads'),
    files: files.length,
    ports: files.filter((file) => file.startsWith('/dev/pts')).length,
  };
}

/** The median of each figure. */
const levelOf = (readings) =>
  Object.fromEntries(Object.keys(readings[0]).map((name) => [name, median(readings.map((one) => one[name]))]));

module.exports = { usageOf, levelOf };
