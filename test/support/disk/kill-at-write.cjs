// Preloaded with --require: the process kills itself at its first long write, while it holds the file's lock.
const fs = require("node:fs");

for (const name of ["writeSync", "writeFileSync"]) {
  const write = fs[name];
  fs[name] = (descriptor, content, ...rest) => {
    if (descriptor > 2 && content.length > 500) process.kill(process.pid, "SIGKILL");
    return write(descriptor, content, ...rest);
  };
}
