// Preloaded into a process under test. Once FAULT_BYTES are written within FAULT_FOLDER, in the middle of a write,
// the process is killed (FAULT=kill) or the folder's disk is full for good (FAULT=full).

const fs = process.getBuiltinModule('node:fs');
const { FAULT, FAULT_FOLDER, FAULT_BYTES } = process.env;
const { openSync, writeSync } = fs;
const isWatched = new Map();
let room = Number(FAULT_BYTES);

fs.openSync = (path, ...rest) => {
  const descriptor = openSync(path, ...rest);
  isWatched.set(descriptor, fs.realpathSync(path).startsWith(FAULT_FOLDER));
  return descriptor;
};

fs.writeSync = (descriptor, ...rest) => {
  if (!isWatched.get(descriptor)) return writeSync(descriptor, ...rest);
  if (room === 0 && FAULT === 'kill') process.kill(process.pid, 'SIGKILL');
  if (room === 0) throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  const [bytes, offset, length] = rest;
  const written = writeSync(descriptor, bytes, offset, Math.min(length, room));
  room -= written;
  return written;
};
