// Preloaded into the command. SABOTAGE="renameSync 2 kill" kills it at its second rename, and "… fail" fills the disk.
const fs = require("node:fs");

const [method, count, action] = process.env.SABOTAGE.split(" ");
const original = fs[method];
let calls = 0;
fs[method] = (...args) => {
  if (!String(args[0]).includes("golden") || ++calls !== Number(count)) return original(...args);
  if (method === "writeFileSync") original(args[0], args[1].slice(0, 80));
  if (action === "kill") process.kill(process.pid, "SIGKILL");
  throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
};
